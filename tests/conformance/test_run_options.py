"""What a user can ask of a run: a selection, required capabilities, known failures, more time."""

import codecs
import json
import shlex
from functools import partial

import pytest

from support.links import certified
from support.naive import Naive
from support.naive_day import NaiveDay
from yobine_conformance.certifying.certificate import Verdict
from yobine_conformance.certifying.known_failures import read_known_failures
from yobine_spec.errors import BadInput, NotCovered

run = partial(certified, venue="fukuoka", day="2010-01-05")
LIFO = partial(Naive, "newest_first")
QUEUE, PRICE = "matching/earlier-first", "matching/trade-is-at-the-resting-price"
INCREASE = "amend/increase-is-refused"


def rules(findings):
    return [finding.rule.id for finding in findings]


def objected(certificate):
    return [(one.code, one.subject) for one in certificate.objections]


def standing(certificate, rule):
    return next(one.status for one in certificate.rules if one.rule.id == rule)


@pytest.fixture
def listing(tmp_path):
    def listing(*lines):
        (tmp_path / "known.txt").write_text("\n".join(lines), encoding="utf-8")
        return str(tmp_path / "known.txt")

    return listing


def test_a_rule_selects_its_own_cases_and_no_others():
    certificate = run(partial(LIFO, "stale_steps"), only_rules=("priority.time",))
    assert rules(certificate.findings) == ["priority.time"]
    assert certificate.cases[f"{QUEUE}/bids"] == "failed"
    assert f"{PRICE}/bids" not in certificate.cases
    assert standing(certificate, "steps.renewal") == "not_tested"


def test_rules_families_and_cases_add_up_and_do_not_certify():
    certificate = run(Naive, PRICE, only_rules=("amend",))
    assert (certificate.verdict, certificate.selected) == (Verdict.PARTIAL, ("amend", PRICE))
    some = f"{PRICE}/bids", f"{INCREASE}/bids", "amend/reduction-keeps-priority/bids"
    assert {certificate.cases[case] for case in some} == {"passed"}


@pytest.mark.parametrize(
    ("rule", "cause"),
    [("priority.tim", "the nearest are priority.time"), ("makers.own_firm", "no case is tied to")],
)
def test_a_rule_that_selects_nothing_is_bad_input(rule, cause):
    with pytest.raises(BadInput, match=cause):
        run(Naive, only_rules=(rule,))


def test_a_rule_that_the_engine_claims_nothing_for_is_not_passed():
    certificate = run(Naive, only_rules=("quotes.special",))
    assert (certificate.ok, certificate.error.code) == (False, "nothing_to_check")


def test_a_rule_is_passed_only_when_every_case_of_it_is():
    whole = run(Naive, only_rules=("amend.priority",))
    part = run(Naive, "amend/reduction-keeps-priority/bids")
    assert [standing(c, "amend.priority") for c in (whole, part)] == ["passed", "partial"]


def test_a_table_is_not_passed_on_the_few_cases_that_another_capability_has():
    certificate = run(partial(Naive, capabilities=["order_checks"]), only_rules=("limits.lower",))
    assert (certificate.ok, standing(certificate, "limits.lower")) == (True, "partial")


def test_a_clause_takes_the_worst_result_of_its_rules():
    certificate = run(partial(Naive, "next_tick_at_edge"), "tick/general/3000")
    assert {one.status for one in certificate.clauses if "ticks.size" in one.rules} == {"failed"}


@pytest.mark.parametrize(
    ("claims", "required", "met"),
    [
        (["matching"], "matching", True),
        (["matching"], "amend", False),
        (["matching", "tick"], "tick", False),  # none of its cases is selected
    ],
)
def test_a_required_capability_must_be_claimed_and_checked(claims, required, met):
    certificate = run(partial(Naive, capabilities=claims), PRICE, required=(required,))
    assert objected(certificate) == ([] if met else [("required", required)])
    assert certificate.verdict is (Verdict.PARTIAL if met else Verdict.FAILS)


@pytest.mark.parametrize(("name", "error"), [("teleport", BadInput), ("market_making", NotCovered)])
def test_what_no_engine_could_meet_is_not_held_against_this_one(name, error):
    with pytest.raises(error, match=name):
        run(Naive, required=(name,))


@pytest.mark.parametrize("entry", ["priority.time", QUEUE, "matching/earlier-first/*"])
def test_a_known_failure_does_not_fail_the_run_and_does_not_conform(listing, entry):
    certificate = run(LIFO, QUEUE, PRICE, known_failures=listing(entry))
    assert (certificate.verdict, certificate.ok) == (Verdict.KNOWN_FAILURES, True)
    assert (certificate.findings, rules(certificate.known)) == ((), ["priority.time"])
    assert [one.status for one in certificate.capabilities if one.name == "matching"] == ["failed"]


def test_a_known_failure_excuses_no_other(listing):
    engine = partial(LIFO, "trades_at_the_ask")
    certificate = run(engine, QUEUE, PRICE, known_failures=listing(f"{QUEUE}/bids"))
    assert certificate.verdict is Verdict.FAILS
    assert set(rules(certificate.findings)) == {"priority.time", "matching.price"}
    assert [certificate.cases[f"{QUEUE}/{s}"] for s in ("bids", "offers")] == ["known", "failed"]


@pytest.mark.parametrize(
    ("entry", "code"),
    [
        ("priority.time", "unexpected_pass"),
        (f"{QUEUE}/bids", "unexpected_pass"),
        ("priority.tim", "unmatched"),
        ("itayose/empty-book", "unmatched"),  # which this engine is never sent
        ("itayose.price", "unmatched"),
    ],
)
def test_an_entry_that_does_not_fail_fails_the_run_and_is_named_by_its_line(listing, entry, code):
    file, selected = listing("# ours", entry), ("priority.time", "itayose.price")
    certificate = run(Naive, "itayose/empty-book", only_rules=selected, known_failures=file)
    assert (certificate.verdict, objected(certificate)) == (Verdict.FAILS, [(code, entry)])
    assert certificate.objections[0].message.startswith(f"{file}:2: {entry} ")


def test_a_pattern_must_fail_in_every_case_that_it_matches(listing):
    certificate = run(LIFO, QUEUE, PRICE, known_failures=listing("matching"))
    assert objected(certificate) == [("unexpected_pass", "matching")]


def test_entries_outside_a_selection_are_not_judged(listing):
    certificate = run(LIFO, PRICE, known_failures=listing("priority.time", QUEUE))
    assert (certificate.verdict, certificate.objections) == (Verdict.PARTIAL, ())


def test_a_breakdown_is_never_a_known_failure(listing):
    class Garbled(Naive):
        def answer(self, line):
            return "oops" if b'"order"' in line else super().answer(line)

    certificate = run(Garbled, QUEUE, known_failures=listing(QUEUE))
    assert (certificate.verdict, certificate.error.code) == (Verdict.INCOMPLETE, "garbage")


def test_a_known_failure_must_recur_too(listing):
    engines = iter([LIFO()])
    certificate = run(lambda: next(engines, Naive()), QUEUE, known_failures=listing(QUEUE))
    assert (certificate.ok, certificate.error.code) == (False, "unrepeatable")


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (b"", "cp932"),
    ],
)
def test_a_list_is_read_as_windows_saves_it(tmp_path, mark, encoding):
    text = "priority.time\r\n\r\nformat = 1\r\n\u3000amend/*\u3000# 訂正は未対応\r\n"
    (file := tmp_path / "known.txt").write_bytes(mark + text.encode(encoding))
    expected = ("priority.time", f"{file}:1"), ("amend/*", f"{file}:4")
    assert read_known_failures(str(file)) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\npriority.time is ours", r"known.txt:2: .* is not one id"),
        (b"format = 2", r"known.txt:1: .* reads format 1"),
        (b"\n\n\x81\xff\x81", r"known.txt:3: not text in UTF-8"),
        (None, r"known.txt: "),
    ],
)
def test_a_bad_list_is_refused_before_the_engine_starts(tmp_path, content, cause):
    if content:
        (tmp_path / "known.txt").write_bytes(content)
    with pytest.raises(BadInput, match=cause):
        run(lambda: pytest.fail("it was started"), known_failures=str(tmp_path / "known.txt"))


def prices_asked(**options):
    log = []
    certificate = run(Naive, "tick/general/random", log=log, **options)
    return certificate, {json.loads(line).get("price") for line in log}


def test_a_thorough_run_finds_what_the_first_seed_does_not_and_says_which_seed():
    _, at_first = prices_asked(seed=3)

    class RightOnlyAtFirst(Naive):
        def tick(self, request):
            return super().tick(request) | ({} if request["price"] in at_first else {"tick": 7})

    assert run(RightOnlyAtFirst, "tick/general/random", seed=3).findings == ()
    # It ends as soon as no random case is left that has not failed.
    (finding,) = run(RightOnlyAtFirst, "tick/general/random", seed=3, thorough=600).findings
    words = shlex.split(finding.rerun)
    assert words[words.index("--seed") + 1] == "4"
    assert rules(run(RightOnlyAtFirst, finding.case, seed=4).findings) == [finding.rule.id]


def test_a_thorough_run_of_a_right_engine_asks_more_and_ends():
    (_, at_first), (certificate, in_all) = prices_asked(), prices_asked(thorough=0.3)
    assert (certificate.ok, certificate.rounds > 1, in_all > at_first) == (True, True, True)


@pytest.mark.parametrize("seconds", [-1, float("inf"), float("nan")])
def test_a_thorough_run_has_an_end(seconds):
    with pytest.raises(BadInput, match="thorough"):
        run(Naive, thorough=seconds)


def test_another_valid_reason_is_a_liberty_even_when_strict():
    case = "order_checks/two-faults-give-either-reason"
    certificate = run(Naive, case, strict=True)
    (liberty,) = certificate.liberties
    assert (certificate.ok, certificate.readings, liberty.kind) == (True, (), "reason")
    assert set(liberty.cases) == {f"{case}/bids", f"{case}/offers"}
    # This one names the last of the faults that it finds, which is the one that we name.
    assert run(partial(Naive, "loose"), case).liberties == ()


def test_another_pairing_in_an_auction_is_a_liberty():
    class SwapsPartners(NaiveDay):
        def answer(self, line):
            reply = json.loads(super().answer(line))
            trades = [event for event in reply.get("events", ()) if event["event"] == "trade"]
            if b'"clock"' in line and len(trades) > 1 and trades[0]["qty"] == trades[-1]["qty"]:
                trades[0]["sell"], trades[-1]["sell"] = trades[-1]["sell"], trades[0]["sell"]
            return json.dumps(reply)

    certificate = run(SwapsPartners, "trading_day/opening", strict=True)
    assert (certificate.ok, [one.kind for one in certificate.liberties]) == (True, ["pairing"])


def test_a_pass_that_a_new_engine_does_not_repeat_neither_certifies_nor_accuses():
    engines = iter([Naive()])
    certificate = run(lambda: next(engines, LIFO()), QUEUE)
    assert (certificate.verdict, certificate.findings) == (Verdict.INCOMPLETE, ())
    assert certificate.error.code == "unrepeatable"
    assert certificate.cases[certificate.error.case] == "not_run"


def test_an_engine_that_plays_back_a_recording_is_not_certified():
    log, right = [], Naive()
    run(Naive, QUEUE, PRICE, log=log)
    tape = [right.answer(line) for line in log]

    class Recording:
        def __init__(self):
            self.replies = iter(tape)

        def answer(self, line):
            return next(self.replies)

    certificate = run(Recording, QUEUE, PRICE)
    assert (certificate.verdict, certificate.error.code) == (Verdict.INCOMPLETE, "unrepeatable")
