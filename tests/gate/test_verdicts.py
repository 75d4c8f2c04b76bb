"""What the gate says of edits to tables, dates, variants and sources."""

from datetime import date
from decimal import Decimal

import pytest
from msgspec.structs import astuple, replace

from support.edits import LIMITS, SAPPORO, TICKS, built_in, changed, judged
from yobine_proofs import prover
from yobine_proofs.gate import changes, range_claims, ranges
from yobine_proofs.gate.differences import in_force
from yobine_proofs.gate.edit import Edit
from yobine_proofs.gate.ranges import Pairing
from yobine_proofs.gate.results import Day
from yobine_proofs.gate.timeline import comparisons
from yobine_proofs.gate.touched import THEOREMS, touched
from yobine_proofs.results import Obligation, Outcome, Span
from yobine_spec.rulebook.model import dated_lists

TOKYO, MANIFEST = "venues/tokyo.toml", "rulebook.toml"
OLD, ONE_VENUE = built_in(), built_in("sapporo")
FROM_2010 = date(2010, 1, 4), date(2027, 2, 28)


@pytest.fixture
def no_proofs(monkeypatch):
    """For the tests of what is reported, which proving would only slow."""
    monkeypatch.setattr(prover, "discharge", lambda *_: Obligation((), (), Outcome.PROVED))


def line_in(folder, name, text):
    return folder.texts[name].partition(text)[0].count("\n") + 1


def codes(report):
    return [(finding.code, finding.fails) for finding in report.findings]


def a_new_table(listing, name="ticks/new.csv", rows="up_to,tick\n1000,1\n,5\n"):
    return changed(changed(ONE_VENUE, name, "", rows), MANIFEST, "", listing)


def touched_by(name, old, new):
    edit = Edit(OLD, changed(OLD, name, old, new))
    differences = in_force(comparisons(edit.old, edit.new))
    return {
        (claim.name, *(table.name for table in choice.tables)): choice.in_force
        for claim, choices in touched(edit.old, edit.new, differences)
        for choice in choices
    }


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        (TICKS, "30000,10\n", "7003.5,10\n30000,10\n"),
        (LIMITS, "200,50,5\n", "150,50,5\n200,50,5\n"),
        (TICKS, "up_to,tick\n3000,", '別紙\n値段,呼値の単位\n"3,000円",'),
        (TOKYO, "# New tick tables are", "# Tables are"),
        (TOKYO, "First announced for", "Announced for"),
        (
            TOKYO,
            "[[ticks.fine]]",
            f'[[ticks.general]]\nfrom = 2015-01-05\nuse = "{TICKS}"\nevidence = "observed"\n'
            'cite = [{ source = "naito-2009" }]\n[[ticks.fine]]',
        ),
    ],
)
def test_an_edit_that_keeps_the_meaning_is_equivalent(name, old, new):
    report = judged(OLD, changed(OLD, name, old, new), frozen_history=True)
    assert (report.verdict, report.files) == ("equivalent", (name,))
    assert (report.findings, report.changes, report.theorems, report.cases) == ((), (), (), ())


def test_renaming_a_table_is_equivalent():
    texts = {
        n.replace(TICKS, "ticks/g.csv"): t.replace(TICKS, "ticks/g.csv")
        for n, t in OLD.texts.items()
    }
    renamed = OLD._replace(texts=texts)
    assert judged(OLD, renamed, frozen_history=True).verdict == "equivalent"
    guessed = changed(
        renamed,
        MANIFEST,
        'g.csv"]\nevidence = "stated"',
        'g.csv"]\nnote = "x"\nevidence = "reading"',
    )
    (change,) = judged(OLD, guessed).changes
    assert (change.subject, change.new, change.past) == (
        "evidence for ticks/g.csv",
        "reading",
        True,
    )


def test_a_refuted_theorem_fails_with_its_smallest_counterexample_and_its_row():
    report = judged(ONE_VENUE, changed(ONE_VENUE, LIMITS, "5000,700,70", "\n5000,701,70"))
    found = next(one for one in report.findings if one.theorem == "lower_limit_is_on_the_grid")
    # 3,705 - 701 = 3,004 is the first such limit above 3,000, where the tick is 5.
    assert (report.ok, found.counterexample.arguments["base"]) == (False, "3,705 yen")
    assert list(map(astuple, found.blame)) == [(LIMITS, 11, "below 5,000: width 701, step 70")]
    assert list(map(str, found.also_read)) == [f"{TICKS}:3"]
    assert found.spans == (Span("sapporo", "general", *FROM_2010),)


def test_a_date_that_pairs_two_good_tables_badly_is_blamed():
    old = changed(ONE_VENUE, "ticks/general-2008.csv", "2000,1\n3000,5\n", "2000,1\n3000,10\n")
    old = changed(old, LIMITS, "2000,400,40\n3000,500,50", "2000,400,40\n3000,505,50")
    new = changed(old, SAPPORO, f'2010-01-04\nuse = "{TICKS}"', f'2010-01-12\nuse = "{TICKS}"')
    (found, *_) = judged(old, new).findings
    # Only for that week is the tick 10 where the width is 505: 2,510 - 505 = 2,005.
    assert found.counterexample.arguments["base"] == "2,510 yen"
    assert found.spans == (Span("sapporo", "general", date(2010, 1, 4), date(2010, 1, 11)),)
    assert list(map(str, found.blame)) == [f"{SAPPORO}:{line_in(new, SAPPORO, '2010-01-12')}"]


def test_no_answer_from_the_solver_fails():
    new = changed(ONE_VENUE, LIMITS, "5000,700,70", "5000,700,80")
    report = judged(ONE_VENUE, new, seconds_each=0.0001)
    assert (report.verdict, report.changes[0].checked) == ("failed", False)
    assert {("unknown", True), ("unchecked", True)} <= set(codes(report))
    assert list(map(str, report.findings[0].blame)) == [f"{LIMITS}:10"]


def test_an_edit_to_a_table_touches_each_pairing_of_it_and_nothing_else():
    found = touched_by(LIMITS, "5000,700,70", "5000,700,80")
    takers = {c.name for c in THEOREMS if "limits" in c.check.__annotations__}
    assert {name for name, *_ in found} == takers
    assert all(LIMITS in key for key in found)
    paired = {key[1]: uses for key, uses in found.items() if key[0] == "lower_limit_is_on_the_grid"}
    assert len(paired) == 5
    assert {use.venue for use in paired[TICKS]} == {"tokyo", "nagoya", "sapporo", "fukuoka"}


def test_what_dates_and_variants_touch():
    later = touched_by(TOKYO, "last_day = 2027-02-28", "last_day = 2027-03-31")
    assert {key[1] for key in later if key[0] == "tick_never_shrinks"} == {
        *(TICKS, "ticks/fine-2015.csv", "ticks/etf-2025.csv")
    }
    assert not touched_by(TOKYO, "last_day = 2027-02-28", "last_day = 2027-01-31")
    hours = touched_by(TOKYO, "15:30:00", "16:00:00")
    assert ("trading_is_one_unbroken_span_inside_the_hours_for_orders",) in hours
    assert ("no_trade_leaves_the_band",) in hours and all(LIMITS not in key for key in hours)
    assert ("upper_limit_never_falls", TICKS, LIMITS) in touched_by(TOKYO, "use = 4\n", "use = 9\n")


def test_no_dated_entry_can_be_moved_unnoticed(rulebook):
    for name in ("nagoya", "jasdaq"):
        venue = rulebook.venues[name]
        for heading, periods in dated_lists(venue).items():
            if not periods or periods[-1].start == venue.first_day:
                continue
            group, _, key = heading.replace("market_making", "variants").partition(".")
            lists = {**getattr(venue, group), key: periods[:-1]} if key else periods[:-1]
            edited = replace(
                rulebook, venues={**rulebook.venues, name: replace(venue, **{group: lists})}
            )
            found = in_force(comparisons(rulebook, edited)).values()
            assert {one.heading for each in found for one in each} == {heading}


@pytest.mark.parametrize(
    ("file", "old", "new", "told"),
    [
        (
            TOKYO,
            "from = 2011-11-21",
            "from = 2011-05-09",
            (
                *(
                    "variants.hours",
                    "09:00 to 11:00, 12:30 to 15:00",
                    "09:00 to 11:30, 12:30 to 15:00",
                ),
                Span("tokyo", None, date(2011, 5, 9), date(2011, 11, 20)),
            ),
        ),
        (
            TOKYO,
            "from = 2014-01-14",
            "from = 2014-01-20",
            (
                "ticks",
                "ticks/fine-2014-01.csv",
                None,
                Span("tokyo", "fine", date(2014, 1, 14), date(2014, 1, 19)),
            ),
        ),
        (
            TOKYO,
            "last_day = 2027-02-28",
            "last_day = 2026-12-30",
            (
                "coverage",
                "covered",
                None,
                Span("tokyo", None, date(2026, 12, 31), date(2027, 2, 28)),
            ),
        ),
        (
            "venues/nagoya.toml",
            "amendable = false, bars = false",
            "bars = false",
            (
                *("off_auction.distribution", "08:20 to 08:45, not amendable, not bars"),
                "08:20 to 08:45, not bars",
            ),
        ),
        (
            TOKYO,
            'use = true\nevidence = "stated"',
            'note = "x"\nuse = true\nevidence = "reading"',
            ("evidence for variants.special_execution", "stated", "reading"),
        ),
    ],
)
def test_dates_and_variants_are_told_with_their_days(no_proofs, file, old, new, told):
    (change,) = judged(OLD, edited := changed(OLD, file, old, new)).changes
    assert (change.subject, change.old, change.new, *change.spans)[: len(told)] == told
    (place,) = change.places
    assert place.file == file and 0 <= place.line - line_in(edited, file, new) <= 1


def test_a_venue_that_goes_or_comes(no_proofs):
    both = built_in("sapporo", "jasdaq")
    for old, new, was, now in (
        (both, ONE_VENUE, "covered", None),
        (ONE_VENUE, both, None, "covered"),
    ):
        (change,) = judged(old, new).changes
        assert (change.old, change.new, change.spans[0].venue) == (was, now, "jasdaq")


@pytest.mark.parametrize(
    ("today", "frozen", "expected"),
    [
        (date(2024, 11, 4), True, []),
        (date(2024, 11, 5), False, [("history", False)]),
        (date(2024, 11, 5), True, [("history", True)]),
    ],
)
def test_an_edit_to_the_past_is_flagged(no_proofs, today, frozen, expected):
    report = judged(OLD, changed(OLD, TOKYO, "15:30:00", "16:00:00"), today, frozen_history=frozen)
    assert (codes(report), report.changes[0].past) == (expected, bool(expected))
    assert report.ok == (expected != [("history", True)])


def test_a_theorem_that_stops_applying_is_named(no_proofs):
    report = judged(OLD, changed(OLD, TOKYO, 'use = "single_order"', 'use = "none"'))
    (lapsed,) = (one for one in report.findings if one.code == "lapsed")
    assert lapsed.theorem == "no_order_moves_the_price_beyond_twice_the_step_without_a_quote"
    assert lapsed.spans == (Span("tokyo", None, date(2010, 1, 4), date(2015, 9, 23)),)


@pytest.mark.parametrize(
    ("listing", "cause"),
    [
        (None, "not listed"),
        ("", "needs evidence"),
        ('evidence = "stated"', "needs a source"),
        ('evidence = "reading"', "needs a note"),
        ('evidence = "reading"\nnote = "I think so."', "cites no source"),
        ('evidence = "stated"\ncite = [{ source = "hearsay" }]', "not in sources.toml"),
    ],
)
def test_a_new_table_with_no_sources_fails(no_proofs, listing, cause):
    new = a_new_table("" if listing is None else f'[tables."ticks/new.csv"]\n{listing}\n')
    report = judged(ONE_VENUE, new)
    assert report.verdict == "failed" and set(codes(report)) == {("unsourced", True)}
    assert cause in report.findings[0].message


CITED = '[tables."ticks/new.csv"]\nevidence = "stated"\ncite = [{ source = "tse-guide" }]\n'


def test_a_table_that_no_venue_uses_yet_is_proved_alone():
    report = judged(
        ONE_VENUE, a_new_table(CITED, rows="up_to,tick\n1000,5\n,1\n"), frozen_history=True
    )
    assert [(c.subject, c.new, c.spans) for c in report.changes] == [("ticks", "ticks/new.csv", ())]
    assert "tick_never_shrinks" in {finding.theorem for finding in report.findings}


def test_an_edit_may_supply_the_sources_that_were_lacking(no_proofs):
    assert judged(a_new_table(""), a_new_table(CITED)).ok


def test_new_values_under_the_old_citation_get_a_warning(no_proofs):
    new = changed(OLD, LIMITS, "5000,700,70", "5000,700,80")
    assert ("same_sources", False) in codes(judged(OLD, new))
    recited = changed(new, MANIFEST, "annex 2, new columns", "annex 2, as corrected")
    assert ("same_sources", False) not in codes(judged(OLD, recited))


def test_with_no_old_rulebook_every_theorem_is_touched(no_proofs):
    report = judged(None, ONE_VENUE, frozen_history=True)
    assert (report.old, len(report.theorems), report.verdict) == (None, len(THEOREMS), "changed")
    assert next(change.spans for change in report.changes if change.new == TICKS)


def test_the_cases_are_compared_in_the_latest_era_or_in_each(no_proofs):
    new = changed(OLD, "ticks/fine-2014-07.csv", "5000,0.5", "4000,0.5")
    days = [[one.new for one in judged(OLD, new, every_era=every).cases] for every in (False, True)]
    assert days == [
        [(tokyo := Day("tokyo", date(2014, 7, 22)))],
        [tokyo, replace(tokyo, venue="nagoya")],
    ]


def wrongly(found):
    """Each range left out, and each figure in one a hundredth out."""
    yield found[1:]
    for field in found[0].__struct_fields__:
        value = getattr(found[0], field)
        if isinstance(value, Decimal) and field not in ("old_upper", "new_upper"):
            yield (replace(found[0], **{field: value + Decimal("0.01")}), *found[1:])
        elif value and not isinstance(value, Decimal):
            for wrong in (
                None,
                replace(value, last=value.first),
                replace(value, first=value.first - 1),
            ):
                yield (replace(found[0], **{field: wrong}), *found[1:])


def test_the_solver_refuses_ranges_that_are_wrong(rulebook):
    old, new = (rulebook.rules("tokyo", date(year, 1, 5), "general") for year in (2009, 2010))
    for find, check, sides in (
        (ranges.tick_ranges, range_claims.check_ticks, (old.ticks, new.ticks)),
        (ranges.tick_ranges, range_claims.check_ticks, (new.ticks, old.ticks)),
        (ranges.limit_ranges, range_claims.check_limits, (old.limits, new.limits)),
    ):
        assert check(*sides, found := tuple(find(*sides)), 60)
        assert not any(check(*sides, wrong, 60) for wrong in wrongly(found))
    sides = Pairing(old.ticks, new.limits), Pairing(new.ticks, new.limits)
    first, *rest = ranges.rounding_ranges(*sides)
    # 1,601 + 400 = 2,001 was raised to 2,005, and now stands.
    assert (first.first_base, first.old_upper, first.new_upper) == (1601, 2005, 2001)
    assert range_claims.check_rounding(*sides, [first, *rest], 60)
    for wrong in (rest, [replace(first, first_base=Decimal(1600)), *rest]):
        assert not range_claims.check_rounding(*sides, wrong, 60)


def test_a_missed_range_fails_the_gate(no_proofs, monkeypatch):
    monkeypatch.setitem(changes._RANGES, "limits", (lambda *_: (), range_claims.check_limits))
    report = judged(OLD, changed(OLD, LIMITS, "5000,700,70", "5000,700,80"))
    assert ("unchecked", True) in codes(report)
