"""The manual says what the code does."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

import yobine
from yobine import claims, protocol
from yobine_conformance.account.files import read_terms
from yobine_proofs.theorems import CLAIMS
from yobine_spec.evidence import Evidence
from yobine_spec.files.printed.tables import chosen, tables_in
from yobine_spec.registry import BY_ID
from yobine_spec.rulebook.table_files import as_csv

ROOT = Path(__file__).parents[2]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def python_blocks(name):
    return re.findall(r"```py(?:thon|con)\n(.*?)```", page(name), re.DOTALL)


def test_the_api_examples_run_as_shown():
    examples = doctest.DocTestParser().get_doctest(
        "\n".join(python_blocks("python-api.md")), {}, "python-api.md", None, 0
    )
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert (failed, tried > 0) == (0, True)


def test_the_guides_adapter_is_short_and_does_as_it_says(tmp_path):
    (source,), file = python_blocks("connect.md"), tmp_path / "adapter.py"
    assert len(source.splitlines()) < 40
    command, day = [sys.executable, file], {"venue": "sapporo", "date": "2020-01-06"}
    file.write_text(source, encoding="utf-8")
    assert yobine.certify(command, **day).verdict == "conforms"
    file.write_text(source.replace("Trade(old.price", "Trade(sell.price"), encoding="utf-8")
    (finding,) = yobine.certify(command, cases="matching/trade-is-at-*", **day).findings
    assert (finding.rule.id, len(finding.script)) == ("matching.price", 3)


@pytest.mark.parametrize(
    ("name", "things"),
    [
        ("python-api.md", [*yobine.__all__, *protocol.__all__]),
        ("recheck.md", claims.__all__),
        ("proofs.md", [claim.name for claim in CLAIMS]),
        ("rules.md", [rule.id for rule in BY_ID.values()]),
        ("readings.md", [rule.id for rule in BY_ID.values() if rule.evidence is Evidence.READING]),
    ],
)
def test_nothing_is_left_out(name, things):
    assert [thing for thing in things if not re.search(rf"`{thing}[`(]", page(name))] == []


def test_each_rule_is_listed_with_its_grade():
    listed = dict(re.findall(r"^\| `([a-z_.]+)` \|.*\| (\w+) \|[^|]*\|$", page("rules.md"), re.M))
    assert listed == {rule.id: rule.evidence for rule in BY_ID.values()}


def test_the_replay_that_is_shown_is_what_is_printed(yobine):
    (shown,) = re.findall(r"```text\n(.*?)```", page("trading-day.md"), re.DOTALL)
    assert shown in yobine("replay", ROOT / "examples/day.jsonl").stdout


def test_the_exchange_that_is_shown_is_the_references(yobine):
    asked, answered = (re.findall(rf"^{mark} (.*)", page("protocol.md"), re.M)[1:] for mark in "><")
    assert yobine("serve", input="\n".join(asked)).stdout.splitlines() == answered != []


def test_the_claim_that_is_shown_is_the_examples():
    (shown,) = python_blocks("recheck.md")
    assert shown in (ROOT / "examples/claims.py").read_text(encoding="utf-8")


def test_the_pytest_suite_that_is_shown_runs(tmp_path):
    for name, file in (("connect.md", "adapter.py"), ("reports.md", "test_engine.py")):
        (tmp_path / file).write_text(*python_blocks(name), encoding="utf-8")
    command = [sys.executable, "-m", "pytest", "-q", "-k", "trade-is-at-the-resting-price"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and re.search(r"\b[1-9]\d* passed", done.stdout), done.stdout


def test_the_recipe_for_a_new_table_puts_it_in_force(folder):
    recipe = re.search(r"```toml\n(.*?)```", page("rulebook.md"), re.DOTALL)[1]
    for name, text in re.findall(r"^# ([\w/.]+toml).*\n((?:(?!#).*\n)*)", recipe, re.M):
        with (folder / name).open("a", encoding="utf-8") as file:
            file.write(f"\n{text}")
    (folder / "limits/2027.csv").write_text("below,width,step\n,100,10\n")
    days = "2026-12-30", "2027-01-04"
    uppers = [yobine.band(1_000, venue="nagoya", date=day, rules=folder).upper for day in days]
    assert uppers == [1_300, 1_100]


def test_the_printed_table_that_is_shown_imports():
    tables = tables_in("rulebook.md", page("rulebook.md").partition("## Format 1")[0].encode())
    assert as_csv(*chosen("", tables, None, "old")) == "up_to,tick\n2000,1\n3000,5\n,10\n"


def test_every_term_of_the_rulebooks_page_is_in_the_glossary():
    words = {word for term in read_terms() for word in term.japanese.split("・")}
    assert [word for word in sorted(words) if word not in page("glossary.md")] == []


def anchors_in(file):
    headings = re.findall(r"^#+ (.*)", file.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    for file in (*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md")):
        links = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", file.read_text(encoding="utf-8"))
        for name, anchor in links:
            target = file.parent / name if name else file
            assert target.exists() and (not anchor or anchor in anchors_in(target)), (
                file,
                name,
                anchor,
            )


def test_the_readme_leads_to_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [file.name for file in ROOT.glob("docs/*.md") if f"docs/{file.name}" not in readme] == []
