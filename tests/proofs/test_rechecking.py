"""Proofs for others to check: SMT-LIB, a second solver, a page to read, and one's own claims."""

import json
import os
import re
import signal
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest
import z3

import yobine
from support.mutation import mutated
from yobine.api.proving import Proving
from yobine.reports.proof_html import proof_html
from yobine.reports.proof_text import proof_lines
from yobine_proofs import cross_check, prover
from yobine_proofs.claim_files import load_claims
from yobine_proofs.claims import theorem
from yobine_proofs.results import Obligation, Outcome
from yobine_proofs.workers import Workers
from yobine_spec import short_sales
from yobine_spec.errors import BadFile
from yobine_spec.rulebook.files import load_rulebook

ROOT = Path(__file__).parents[2]
IMPORTS = "from yobine.claims import *\n"
# By a table, by induction, with a function of the price, nonlinear, and a witness.
SOME = [
    "tick_never_shrinks",
    "a_trigger_never_lifts",
    "maximises_volume",
    "never_divides",
    "shrinks_no",
]


def z3_answer(text):
    context = z3.Context()
    return z3.Z3_eval_smtlib2_string(
        context.ref(), re.sub(r"\(set-info :status.*", "", text)
    ).strip()


def proving(rulebook, only=(), file=None, twice=False):
    return Proving(rulebook, file and str(file), only, twice, 60)


@pytest.fixture
def claims(tmp_path):
    def write(text):
        (file := tmp_path / "mine.py").write_text(IMPORTS + text, encoding="utf-8")
        return file

    return write


def test_each_script_stands_alone_and_gives_the_answer_listed(rulebook):
    run = proving(rulebook, SOME)
    files = run.scripts(report := run.report(Workers()), Workers())
    index = json.loads(files["index.json"])["scripts"]
    assert {one["file"] for one in index} == files.keys() - {"index.json"}
    assert sum(one["asks"] == "fails" for one in index) == sum(
        len(c.obligations) for c in report.claims
    )
    for one in index:
        wanted = "unsat" if (one["kind"], one["asks"]) == ("theorem", "fails") else "sat"
        assert one["answer"] == z3_answer(files[one["file"]]) == wanted
    assert "QF_LIA" in files["tick_never_shrinks/ticks-general-2010.fails.smt2"]
    assert "QF_NIA" in files["pro_rata_never_divides_by_zero/all.fails.smt2"]


@pytest.mark.parametrize(
    ("claim", "logic"),
    [
        ("a * -3 // 2 != a % 7 or a == a", "QF_LIA"),
        ("a <= 0 or b % (2 * tick_size(t, a)) >= 0", "QF_LIA"),
        ("a <= 0 or b % (1 + tick_size(t, a)) >= 0", "QF_NIA"),
        ("a * (b - b + 2) == 2 * a", "QF_NIA"),
    ],
)
def test_z3s_own_command_takes_each_script_in_the_logic_that_it_names(
    rulebook, claims, claim, logic
):
    file = claims(f"@theorem()\ndef f(t: TickTable, a: int, b: int):\n    return {claim}\n")
    run = proving(rulebook, file=file)
    text = run.scripts(run.report(Workers()), Workers())["f/ticks-general-2010.fails.smt2"]
    command = [Path(sys.executable).with_name("z3"), "-in"]
    done = subprocess.run(command, input=text, capture_output=True, text=True)
    assert (f"(set-logic {logic})" in text, done.stdout) == (True, "unsat\n")


def test_the_script_of_a_broken_table_or_rule_is_satisfiable(rulebook, edit, tmp_path):
    run = proving(
        load_rulebook(edit("ticks/general-2010.csv", "30000,10\n", "30000,1\n")), SOME[:1]
    )
    files = run.scripts(run.report(Workers()), Workers())
    assert z3_answer(files["tick_never_shrinks/ticks-general-2010.fails.smt2"]) == "sat"
    with mutated(short_sales.after_trade, "tape.triggered or ", "", tmp_path):
        report = proving(rulebook, ["a_trigger_never_lifts"], twice=True).report(Workers())
    (obligation,) = report.claims[0].obligations
    assert (obligation.outcome, obligation.cross_check) == ("refuted", "confirmed")


def test_cvc5_confirms(rulebook):
    report = proving(rulebook, SOME, twice=True).report(Workers())
    assert report.ok and report.second_solver.startswith("cvc5 ")
    assert {one.cross_check for claim in report.claims for one in claim.obligations} == {
        "confirmed"
    }


def test_cvc5_catches_a_false_proof(rulebook, claims, monkeypatch):
    file = claims(
        "@theorem()\ndef small(div: int, abs: int, 値: int):\n    return div // 2 + abs + 値 < 5\n"
    )
    monkeypatch.setattr(prover, "discharge", lambda *_: Obligation((), (), Outcome.PROVED))
    assert proving(rulebook, file=file).report(Workers()).ok
    report = proving(rulebook, file=file, twice=True).report(Workers())
    (obligation,) = report.claims[0].obligations
    assert (report.ok, obligation.outcome, obligation.cross_check) == (
        False,
        "unknown",
        "contradicted",
    )


@pytest.mark.parametrize("said", ["unknown", "", '(error "x")\nunsat'])
def test_what_cvc5_cannot_confirm_is_listed(rulebook, monkeypatch, said):
    monkeypatch.setattr(cross_check, "answer_to", lambda *_: said)
    report = proving(rulebook, ["priority_is_total"], twice=True).report(Workers())
    text = "\n".join(
        line if isinstance(line, str) else line.text for line in proof_lines(report, verbose=False)
    )
    assert report.ok
    assert (
        "answer for 0 of 1 obligation, and not for these:\n  unconfirmed  priority_is_total" in text
    )


def test_without_cvc5(monkeypatch):
    monkeypatch.setitem(sys.modules, "cvc5", None)
    with pytest.raises(yobine.YobineError, match="`cvc5` extra"):
        yobine.prove(cross_check=True)


def test_the_worked_example(yobine, tmp_path):
    outputs = "--smt2", "smt", "--html", "proofs.html", "--json", "proof.json"
    done = yobine("prove", "--claims", ROOT / "examples/claims.py", *outputs)
    report = json.loads((tmp_path / "proof.json").read_text())
    assert (done.returncode, report["complete"]) == (1, False)
    assert [claim["outcome"] for claim in report["claims"]] == ["proved", "refuted", "refuted"]
    # Before 2010 the width was 4,000 from 30,000 to 50,000, and 40,500 - 36,450 is 4,050.
    assert "base = 40,500 yen; price = 36,450 yen" in done.stdout
    (shown,) = re.findall(r"```text\n(.*?)```", (ROOT / "docs/recheck.md").read_text(), re.S)
    assert all(line in done.stdout for line in shown.splitlines() if line.strip() != "...")
    assert len(list(tmp_path.glob("smt/*/*.fails.smt2"))) == 21
    assert "<h1>Not proved</h1>" in (tmp_path / "proofs.html").read_text()
    assert yobine("prove", "--only", "priority_is_total", "--smt2", "smt").returncode == 2


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("def f(:\n", 2, "invalid syntax"),
        ("import nonesuch\n", 2, "ModuleNotFoundError"),
        ("raise SystemExit(0)\n", 2, "SystemExit"),
        ("x = 1\n", None, "no claims"),
        ("from yobine_proofs.theorems.ticks import tick_never_shrinks\n", None, "no claims"),
        ("@theorem\ndef f(a: int):\n    return False\n", 2, "with brackets"),
        ("@theorem('x')\ndef f(a: int):\n    return False\n", 2, "takes the functions"),
        ("@theorem()\ndef f(a: int):\n    return False\n" * 2, 5, "two claims are called f"),
        ("@theorem()\ndef f(a: int):\n    return a / 2 > 0\n", 4, "cannot be proved"),
        ("@theorem()\ndef f(t: LimitTable):\n    return on_grid(t, 5)\n", 4, r"in .*ticks.py"),
        (
            "from functools import wraps\n@theorem()\n@(lambda f: wraps(f)(lambda a: True))\n"
            "def f(a: int):\n    return False\n",
            *(3, "only decorator"),
        ),
        ("@theorem()\ndef f(a):\n    return True\n", 2, "must be an integer"),
        ("@theorem()\ndef f(a: int):\n    return a\n", 2, "used as a condition"),
    ],
)
def test_a_bad_file_of_claims_is_named_with_its_line(claims, text, line, cause):
    with pytest.raises(BadFile, match=cause) as raised:
        yobine.prove(claims=claims(text))
    assert (Path(raised.value.path).name, raised.value.line) == ("mine.py", line)


def test_a_file_is_proved_as_it_was_run(rulebook, claims):
    file = claims("@theorem()\ndef f(a: int):\n    return a < 1\n")
    loaded = load_claims(str(file))
    claims("@theorem()\ndef f(a: int):\n    return a < a + 1\n")
    assert not prover.prove(rulebook, loaded).ok
    assert yobine.prove(claims=file).ok


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.ids, self.links, self.text = set(), [], set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.ids += [value for name, value in attributes if name == "id"]
        self.links |= {
            value[1:] for name, value in attributes if name == "href" and value[0] == "#"
        }

    def handle_data(self, data):
        self.text += data


def test_the_page_has_each_theorem_with_its_rules_and_then_the_witnesses(rulebook):
    run = proving(rulebook, ["width_never_shrinks", "shrinks_no"])
    page = Page(proof_html(run.report(Workers()), run.claims, rulebook))
    in_order = [
        *("Proved, for these claims only", "A higher base price never has a narrower limit width."),
        *("0 < base < higher", "every price", "2010-01-04 to 2027-02-28: fukuoka, nagoya"),
        *("A larger total shrinks no share", "Counterexample", "The encoder"),
        *("Nagoya Stock Exchange, 2009-06-30", "return limit_row(limits, base).width"),
    ]
    assert re.search(".*".join(map(re.escape, in_order)), page.text, re.S)
    assert page.links <= set(page.ids) and len(set(page.ids)) == len(page.ids)


def test_no_assumption_on_the_page_hides_behind_a_name(rulebook):
    run = proving(rulebook, ["no_trade_leaves_the_band", "band_brackets"])
    text = Page(proof_html(run.report(Workers()), run.claims, rulebook)).text
    assert "def keep_to_the_band(" in text and "is_base_price: A base price is itself" in text


def test_outside_text_stays_text_on_the_page(claims, edit):
    edit(
        "sources.toml",
        '"Nagoya Stock Exchange"\ndate = "2009-06-30"',
        '"<img>"\nurl = "javascript:x"',
    )
    file = claims('@theorem(reach="<i>")\ndef f(t: LimitTable):\n    "<script>"\n    return True\n')
    run = proving(rulebook := load_rulebook(file.parent / "rules"), file=file)
    page = Page(html := proof_html(run.report(Workers()), run.claims, rulebook))
    assert "<img>" in page.text and not page.tags & {"img", "script", "i"}
    assert "javascript:" not in html


def test_the_page_and_the_manual_trust_the_same_things(rulebook):
    run = proving(rulebook, ["priority_is_total"])
    page = Page(proof_html(run.report(Workers()), run.claims, rulebook))
    manual = (
        (ROOT / "docs/proofs.md").read_text().partition("## What is trusted")[2].partition("##")[0]
    )
    trusted = re.findall(r"^\| (?!Trusted)([^|]+) \|", manual, re.M)
    assert len(trusted) == 6 and all(one in page.text for one in trusted)


# The test's own process has threads, of which Python 3.12 warns on a fork.
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
class TestWorkers:
    def test_results_come_in_order_from_other_processes(self):
        workers = Workers(2)
        tasks = [workers.add("", lambda n=n: (n, os.getpid())) for n in range(20)]
        workers.run()
        assert [task.result[0] for task in tasks] == list(range(20))
        assert os.getpid() not in {task.result[1] for task in tasks}

    def test_a_worker_that_dies_proves_nothing(self, rulebook):
        (workers := Workers(2)).add("", lambda: os.kill(os.getpid(), signal.SIGKILL))
        with pytest.raises(yobine.YobineError, match="worker process died"):
            prover.prove(rulebook, prover.select(["priority_is_total"]), workers=workers)

    def test_an_error_keeps_its_line_and_ends_the_rest(self, rulebook):
        def halves(a: int) -> bool:
            return a / 2 > 0

        workers = Workers(2)
        workers.add("", lambda: prover.prove(rulebook, [theorem()(halves)]))
        workers.add("", signal.pause)
        with pytest.raises(BadFile, match=r"rechecking.py:\d+: cannot be proved"):
            workers.run()
