"""`yobine rules html`."""

import re
from datetime import date
from functools import cache
from html import unescape
from itertools import chain

import pytest

from yobine.reports import share_plot
from yobine.reports.rulebook_html import rulebook_html
from yobine_conformance.account.document import document
from yobine_conformance.account.files import read_terms, read_ties
from yobine_spec.registry import BY_ID
from yobine_spec.rulebook.files import load_rulebook

DAYS = [
    ("nagoya", "2026-01-05"),
    ("sapporo", "2009-12-29"),
    ("jasdaq", "2003-05-06"),
    ("jasdaq", "2003-05-02"),
]


def made(venue, day, folder=None):
    rulebook = load_rulebook(folder)
    found = document(rulebook, rulebook.rules(venue, date.fromisoformat(day), "general"))
    return found, rulebook_html(found, rulebook)


built_in = cache(made)


def words(html, start, end):
    part = html.partition(start)[2].partition(end)[0]
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", part)).split())


def article(html, id):
    return words(html, f'<article id="{id}"', "</article>")


def test_every_rule_is_under_one_term():
    assert sorted(chain.from_iterable(term.rules for term in read_terms())) == sorted(BY_ID)


def test_every_rule_has_an_example_and_each_that_was_chosen_exists():
    ties, shown = read_ties(), set()
    for found, _ in (built_in(*day) for day in DAYS):
        for one in (one for section in found.sections for one in section.articles):
            shown.add(one.rule.id)
            assert one.example.steps or one.example.sums, one.rule.id
            chosen = ties[one.rule.id].example
            assert not (chosen and one.example.cases) or set(one.example.cases) <= {*chosen}
    assert shown == set(BY_ID)


@pytest.mark.parametrize(("venue", "day"), DAYS)
def test_the_page_stands_alone_and_its_links_lead_somewhere(venue, day):
    _, html = built_in(venue, day)
    assert set(re.findall(r'href="#([^"]*)"', html)) <= set(re.findall(r' id="([^"]*)"', html))
    assert not re.search(r"<script|<link|<img| src=|url\(", html)
    assert "No exchange has endorsed it" in html


def test_a_rule_has_its_term_source_evidence_example_theorems_and_predicate():
    _, html = built_in("nagoya", "2026-01-05")
    assert html.index('<h3 id="制限値幅">') < html.index('id="limits.upper"')
    for part in (
        "The day's highest price is the base plus its width",
        "limits.upper observed",
        "Tokyo Stock Exchange, 2025-04-07",
        "base 2,999 lower 2,499, upper 3,500, step 50",  # 2,999 + 500, up to the tick of 5
        "upper_limit_is_on_the_grid",
        "return ceil_to_tick(ticks, base + widened_width(limits, base, multiple))",
    ):
        assert part in article(html, "limits.upper")


def test_only_the_rules_of_the_day_are_shown_and_in_their_form_then():
    old, new = built_in("sapporo", "2009-12-29")[1], built_in("nagoya", "2026-01-05")[1]
    for id, is_old in (("simultaneous.passes", True), ("quotes.continuous", False)):
        assert (bool(article(old, id)), bool(article(new, id))) == (is_old, not is_old)
    assert "base 1,000 lower 800, upper 1,200" in article(old, "limits.width")
    assert "base 1,000 lower 700, upper 1,300" in article(new, "limits.width")
    assert "first or last day morning only" in article(old, "calendar.half_day")


def test_examples_are_of_the_pages_own_venue_and_tables():
    _, html = built_in("jasdaq", "2003-05-06")
    assert "price 2,000 tick 1 price 2,001 tick 5" in article(html, "ticks.size")
    assert "trade 100 at 600 (buy a, sell q)" in article(html, "amend.priority")
    assert "trade 100 at 600 (buy b, sell q)" in article(html, "amend.reprice")
    assert "nagoya" not in html and "tokyo" not in words(html, "<body>", "</body>")


def test_a_half_day_takes_from_the_next_what_it_has_no_time_for():
    _, html = made("sapporo", "2009-01-05")
    assert "on 2009-01-06 , which has the same rules" in article(html, "quotes.carried")


def test_the_timeline_sets_the_day_among_the_changes():
    line = words(built_in("sapporo", "2009-12-29")[1], '<ol class="timeline">', "</ol>")
    before, after = line.split("2009-12-29 : this page")
    assert "2008-07-22 Ticks (general): ticks/general-pre-2008.csv → ticks/general-2008" in before
    assert after.startswith(" 2009-12-30 not yet in force Half days: yes → no")
    assert "not yet" not in before and "2013-11-05" in after


def test_a_plot_sets_the_table_in_force_against_its_neighbour():
    old, new = built_in("sapporo", "2009-12-29")[1], built_in("nagoya", "2026-01-05")[1]
    assert "limits/pre-2010.csv (in force) limits/2010.csv, from" in words(
        old, "share of the base price", "<svg"
    ).replace(" ,", ",")
    assert "2010-01-04 (in force)" in words(new, "share of the base price", "<svg")
    assert "base price</figcaption>" not in built_in("jasdaq", "2003-05-06")[1]


def test_a_share_is_drawn_where_the_axes_say():
    """A tick of 1 yen is 1% of 100 and 0.1% of 1,000; then one of 10 is 1% of that."""
    plot = share_plot.share_plot([[(0, 1_000_00, 1_00), (1_000_00, None, 10_00)]])
    x, y = ({label: at for at, label in ticks} for ticks in (plot.x_ticks, plot.y_ticks))
    corners = [("100", "1%"), ("1,000", "0.1%"), ("1,000", "1%"), ("100,000,000", "0.00001%")]
    assert plot.lines == [" ".join(f"{x[price]},{y[share]}" for price, share in corners)]


def test_an_edited_rulebook_is_marked_and_its_text_stays_text(edit):
    edit("limits/2010.csv", "1500,300,30", "1500,310,30")
    folder = edit("venues/nagoya.toml", "The minimum size", "<script>x</script>\\u202e")
    _, html = made("nagoya", "2026-01-05", folder)
    assert "made from an edited rulebook" in html
    assert "base 1,000 lower 690, upper 1,310" in article(html, "limits.width")
    assert "&lt;script&gt;x&lt;/script&gt;\\u202e" in html and "<script" not in html


def test_the_command(yobine, tmp_path):
    holiday = "rules", "html", "--venue", "jasdaq", "--date", "2003-05-05"
    printed = yobine(*holiday)
    assert yobine(*holiday, "-o", "page.html").returncode == printed.returncode == 0
    assert (tmp_path / "page.html").read_text("utf-8") == printed.stdout
    assert "in force on 2003-05-05" in printed.stdout
    assert "the examples are for 2003-05-02" in printed.stdout
    refused = yobine(
        "rules", "html", "--venue", "jasdaq", "--date", "2026-01-05", "-o", "page.html"
    )
    assert (refused.returncode, "is not covered" in refused.stderr) == (2, True)
    assert (tmp_path / "page.html").read_text("utf-8") == printed.stdout
