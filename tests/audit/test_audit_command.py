"""`yobine audit` and `--record`, as a user runs them."""

import csv
import io
import json
import re
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest

from support.planting import known_day
from support.trading import json_lines
from yobine import audit

EXAMPLES = Path(__file__).parents[2] / "examples"
HOSTILE = "=1+1<script>\x1b[31m\u202e"


def test_exit_statuses_and_one_bad_file_among_others(yobine):
    daily, log = EXAMPLES / "daily.csv", EXAMPLES / "log.csv"
    assert yobine("audit", daily).returncode == 0
    assert yobine("audit", daily, log, "nowhere").returncode == 1
    done = yobine("audit", daily, "nowhere", "--json")
    assert (done.returncode, done.stderr) == (2, "yobine: nowhere: No such file or directory\n")
    report = json.loads(done.stdout)
    assert (report["format"], report["report"], report["verdict"]) == (1, "audit", "incomplete")
    assert [file["verdict"] for file in report["files"]] == ["cannot_tell", "incomplete"]
    given = "--base", "2,000", "--actions", EXAMPLES / "actions.csv"
    assert "Conforms" in yobine("audit", "-", *given, input=daily.read_text("utf-8")).stdout


@pytest.mark.parametrize(
    ("options", "error"),
    [
        (["--column", "close"], "--column takes NAME=HEADING"),
        (["--column", "close=1,side=2"], "no one kind of file has"),
        (["--widen-upper", "2"], "a widening goes with a base"),
        (["--base", "1", "--base", "2"], "--base is given more than once"),
        (["--csv", "log.csv"], "is the input, and is not overwritten"),
        (["--json", "other.csv"], "looks like a file to audit"),
    ],
)
def test_bad_options(yobine, tmp_path, options, error):
    (tmp_path / "log.csv").write_text(text := (EXAMPLES / "log.csv").read_text())
    (tmp_path / "other.csv").write_text(text)
    done = yobine("audit", "log.csv", *options)
    assert done.returncode == 2 and error in done.stderr
    assert {file.read_text() for file in tmp_path.iterdir()} == {text}


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def of(self, tag, **wanted):
        return [own for name, own in self.tags if name == tag and wanted.items() <= own.items()]


def test_outside_text_stays_text_in_every_report(yobine, tmp_path):
    text = (
        (EXAMPLES / "log.csv").read_text().replace("1301", HOSTILE).replace(",d,", f",{HOSTILE},")
    )
    (tmp_path / "@log").write_text(text, encoding="utf-8")
    for _ in range(2):  # a report may replace a report
        done = yobine("audit", "@log", "--csv=out.csv", "--html=out.html", "--json=out.json")
        assert done.returncode == 1
    page, sheet = ((tmp_path / name).read_text("utf-8-sig") for name in ("out.html", "out.csv"))
    assert not re.search("[\x1b\u202e]", done.stdout + page + sheet)
    assert not Page(page).of("script") and "<script>" in Page(page).text
    whole, finding = csv.DictReader(io.StringIO(sheet))
    assert (whole["file"], whole["result"]) == ("'@log", "violation")
    assert (finding["line"], finding["rule"], finding["issue"][:5]) == (
        "9",
        "priority.time",
        "'=1+1",
    )
    assert "Guide to TSE Trading Methodology, Q14" in finding["clause"]
    assert (
        json.loads((tmp_path / "out.json").read_text("utf-8"))["files"][0]["findings"][0]["issue"]
        == HOSTILE
    )


def test_the_page_plots_prices_inside_their_band_and_marks_what_is_outside(yobine, tmp_path):
    prices = 1000, 1010, 1400, 1020
    (tmp_path / "sales").write_text(
        "time,price\n" + "".join(f"1{n}:00:00,{p}\n" for n, p in zip("0134", prices, strict=True))
    )
    yobine("audit", "sales", "--date", "2024-06-03", "--base", "1000", "--html", "out.html")
    page = Page((tmp_path / "out.html").read_text("utf-8"))
    (band,), (bars,) = page.of("polygon"), page.of("path", **{"class": "prices"})
    top, bottom = (
        pick(int(point.split(",")[1]) for point in band["points"].split()) for pick in (min, max)
    )
    heights = [int(y) + 1 for y in re.findall(r"M\d+ (\d+)", bars["d"])]
    # The band runs from 700 to 1,300, and the page's y grows downward.
    assert [700 + (bottom - y) * 600 / (bottom - top) for y in heights] == pytest.approx(
        prices, abs=5
    )
    (mark,) = page.of("a", **{"class": "violation"})
    assert mark["href"] == "#file-1-line-4" and page.of("article", id="file-1-line-4")


@pytest.mark.parametrize("name", ["log.jsonl", "log.csv.gz"])
def test_serve_records_a_log_that_conforms(yobine, tmp_path, name):
    question = {"op": "tick", "venue": "tokyo", "date": "2012-06-04", "price": "5"}
    too_early = {"op": "clock", "time": "07:00:00"}
    day = known_day("2012-06-04")
    day[1]["id"], day[2]["id"], day[3]["id"] = "=a", "'=a", " =a\n"
    requests = json_lines([*day[:5], question, too_early, *day[5:], {"op": "next_day"}])
    assert yobine("serve", "--record", name, input=requests).stdout.count("\n") == len(day) + 3
    (report,) = audit(tmp_path / name).files
    assert (report.verdict, report.checks["issue_day"].conforms) == ("conforms", 2)


def test_certify_records_what_the_engine_did(yobine, tmp_path):
    page = (EXAMPLES.parent / "docs" / "connect.md").read_text("utf-8")
    (source,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    (tmp_path / "engine.py").write_text(source.replace("Trade(old.price", "Trade(sell.price"))
    case = "--case", "matching/trade-is-at-*"
    day = "--venue", "sapporo", "--date", "2020-01-06"
    assert (
        yobine(
            "certify", *day, *case, "--record", "log", "--", sys.executable, "engine.py"
        ).returncode
        == 1
    )
    findings = audit(tmp_path / "log").files[0].findings
    assert {(one.result, one.rule) for one in findings} == {("violation", "matching.price")}
    assert all(one.issue.startswith("matching/trade-is-at-") for one in findings)
