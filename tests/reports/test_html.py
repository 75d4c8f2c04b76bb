"""The HTML page."""

import re
from html.parser import HTMLParser

import pytest
from msgspec.structs import replace

from yobine.reports.certificate_html import certificate_html

ALL = "conforms", "partial", "fails", "known", "objected", "differs", "dies", "hostile"


class Page(HTMLParser):
    """The text of each section, as a reader sees it, and every tag and attribute."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self._texts, self._part = set(), [], {}, "head"
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes
        if tag in ("header", "section", "footer"):
            self._part = dict(attributes).get("id", tag)
        if tag in ("td", "th", "div", "dt", "dd", "br"):
            self.handle_data(" ")

    def handle_data(self, data):
        self._texts[self._part] = self._texts.get(self._part, "") + data

    @property
    def parts(self):
        return {name: " ".join(text.split()) for name, text in self._texts.items()}

    def values(self, name):
        return [value for key, value in self.attributes if key == name]


@pytest.fixture
def page(certificate, rulebook):
    return lambda name, lang="en": Page(certificate_html(certificate(name), rulebook, lang))


@pytest.mark.parametrize(
    ("name", "english", "japanese"),
    [
        ("conforms", "Conforms", "適合"),
        ("fails", "Fails", "不適合"),
        ("objected", "Fails", "不適合"),
        ("partial", "Not certified: only a selection was run", "未認定：一部のケースのみ実行"),
        ("known", "Not certified: known failures", "未認定：既知の不適合あり"),
        ("dies", "Not certified: the run could not be completed", "未認定：試験を完了できず"),
    ],
)
def test_only_a_run_that_conforms_looks_as_if_it_did(
    certificate, rulebook, name, english, japanese
):
    for lang, verdict in (("en", english), ("ja", japanese)):
        html = certificate_html(certificate(name), rulebook, lang)
        assert re.findall("<h1>(.*)</h1>", html) == [verdict]
        assert f"<title>{verdict} · " in html and f'<html lang="{lang}">' in html
        assert ('<body class="is-conforms">' in html) == (name == "conforms")


def test_the_verdict_and_its_scope_come_first(page, rulebook):
    parts = page("conforms").parts
    assert list(parts)[:3] == ["head", "header", "scope"]
    assert "naive 1 · Fukuoka Stock Exchange · 2010-01-05" in parts["header"]
    assert "and no others: tick On these tick tables: general" in parts["header"]
    scope = rulebook.digest, "Seed 0", "Claimed, but not checked halts", "Not claimed band, itayose"
    assert [fact for fact in scope if fact not in parts["scope"]] == []


def test_a_selection_and_an_edited_rulebook_are_said_beside_the_verdict(certificate, rulebook):
    edited = replace(certificate("known"), rulebook="sha256:0")
    header = Page(certificate_html(edited, rulebook)).parts["header"]
    assert "Only a selection" in header and "an edited rulebook" in header


def test_a_failure_has_its_clause_case_ladder_replies_and_command(page, certificate):
    failures = page("fails").parts["failed"]
    for part in (
        "Guide to TSE Trading Methodology, Q13",
        "order a: buy 100 at 501",
        "Sell Price Buy Expected Received",
        "accepted x trade 100 at 501 (buy a, sell x) accepted x trade 100 at 499 (buy a, sell x)",
        *(finding.rerun for finding in certificate("fails").findings),
    ):
        assert part in failures
    assert "failed steps.renewal" in page("fails").parts["rules"]
    assert "failed annex 2, steps, new column" in page("fails").parts["clauses"]


def test_a_japanese_page_translates_the_case_and_says_whose_words_they_are(page):
    parts = page("fails", "ja").parts
    assert "約定値段は板にある注文の値段とする" in parts["failed"]
    assert "約定 100株 499円（買い a、売り x）" in parts["failed"]
    assert "日本語訳は本プロジェクトによるものであり" in parts["scope"]


def test_readings_and_liberties_are_apart_from_failures(page):
    parts = page("differs").parts
    assert "failed" not in parts
    assert "differs amend.increase" in parts["differs"]
    assert "Which of several valid reasons" in parts["liberties"]


def test_a_breakdown_has_the_engines_last_words(page):
    error = page("dies").parts["error"]
    assert "exited with status 3" in error and "KeyError: 'book'" in error


def test_each_objection_is_beside_the_verdict(page):
    header = page("objected").parts["header"]
    for part in ("halts is required", "known failure, but passed", "nonesuch is listed"):
        assert part in header


@pytest.mark.parametrize("name", ALL)
def test_a_page_stands_alone_and_its_links_lead_somewhere(page, name):
    read = page(name, "ja")
    assert not read.tags & {"script", "link", "img", "iframe"}
    assert not re.search(r"url\(|@import", read.parts["head"])
    ids = read.values("id")
    assert len(ids) == len(set(ids))
    assert {link[1:] for link in read.values("href") if link[0] == "#"} <= set(ids)


@pytest.mark.parametrize(("name", "part"), [("hostile", "failed"), ("dies", "error")])
def test_what_an_engine_says_stays_text(certificate, rulebook, name, part):
    html = certificate_html(certificate(name), rulebook)
    assert html.replace("\n", "").isprintable()
    assert r"<script>alert(1)</script>]]>&\x00\x1b[2J\u202e" in Page(html).parts[part]
