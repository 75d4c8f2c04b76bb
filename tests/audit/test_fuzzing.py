"""Whatever is done to a file, there is a report or a clean error, and its counts add up."""

import gzip
import os
import re
from contextlib import suppress
from random import Random

import pytest

import yobine
from support.planting import KEPT, known_day
from support.trading import (
    FixWriter,
    as_an_exchange_logs,
    flat,
    json_lines,
    played,
    recorded,
    start,
    table,
    time_and_sales,
    trades_of,
)
from yobine.api.audit import run_audit
from yobine.files.outputs import as_json
from yobine.reports.audit_csv import audit_csv
from yobine.reports.audit_html import audit_html
from yobine.reports.audit_text import audit_lines

ROUNDS = int(os.environ.get("AUDIT_FUZZ", "60"))
DATE = "2012-06-04"
ODD = [
    *(
        "",
        " ",
        "0",
        "-1",
        "1e999999",
        "1e-9",
        "NaN",
        "null",
        "true",
        "[]",
        "{}",
        '"',
        "\\",
        "\x00",
        "\x01",
        ",",
        "|",
    ),
    *(
        "9" * 30,
        "9" * 5000,
        "0.0001",
        "１",
        "²",
        "成行",
        "令和",
        "\ufeff",
        "\\ud800",
        "\r",
        "\n",
        "=",
        "#N/A",
    ),
    *(
        "9999-12-31",
        "0001-01-01",
        "2027-03-01",
        "2012-06-03",
        "23:59:60",
        "00:00:00",
        "15:00:00",
        "12:00+99:99",
    ),
    *(
        "start",
        "end",
        "log",
        "next_day",
        "new_day",
        "trade",
        "fill",
        "quote",
        "expired",
        "cancelled",
        "rejected",
    ),
    *(
        "amend",
        "halt",
        "clock",
        "maker_quote",
        "jasdaq",
        "fine",
        "ioc",
        "funari",
        "buy",
        "first",
        "1301",
        "999",
    ),
]


def samples():
    exchanges = played(known_day(DATE))
    two_days = played([*known_day(DATE), {"op": "next_day"}, *known_day(DATE)[1:5]])
    quote = {
        "op": "maker_quote",
        "time": "08:00:00",
        "id": "m",
        "participant": "M",
        "side": "sell",
        "price": "1000",
        "qty": 900,
    }
    makers = played(
        [start("2004-06-01", venue="jasdaq", market_makers=["M"]), quote, *known_day(DATE)[1:4]]
    )
    logged = list(as_an_exchange_logs(exchanges, keep=KEPT))
    daily = "".join(
        f"2012-06-{day:02},7203,1000,1300,990,1000,100,1,0,1000\n" for day in range(4, 9)
    )
    terms = {"base": 1000, "lot": 100}
    return {
        "recorded": (json_lines(recorded(flat(two_days))), {}),
        "makers": (json_lines(recorded(flat(makers))), {}),
        "transcript": (
            json_lines(
                line for request, events in exchanges for line in (request, {"events": events})
            ),
            {},
        ),
        "csv log": (table(logged), {}),
        "fix": ("".join(FixWriter(DATE).lines(logged)), terms),
        "daily": (
            "日付,コード,始値,高値,安値,終値,出来高,UpLimit,UnderLimit,基準値段\n" + daily,
            {},
        ),
        "headless": (daily.replace("7203,", ""), {}),
        "sales": (time_and_sales(trades_of(exchanges)), terms | {"date": DATE}),
        "dated sales": (
            "code,timestamp,price\n"
            + "".join(f"A,2012-06-0{4 + n // 3} 10:0{n}:00.5,{1000 + 9 * n}\n" for n in range(9)),
            {},
        ),
    }


def mangled(text, random):
    for _ in range(random.randint(1, 3)):
        lines, tokens = text.splitlines(keepends=True) or [""], re.split(r"([\w.:-]+)", text)
        dice, words = random.random(), range(1, len(tokens), 2)
        if dice < 0.7 and words:
            tokens[random.choice(words)] = (
                random.choice(ODD) if dice < 0.5 else tokens[random.choice(words)]
            )
            text = "".join(tokens)
        else:
            moved = lines.pop(random.randrange(len(lines)))
            for _ in range(random.randrange(3)):
                lines.insert(random.randint(0, len(lines)), moved)
            text = "".join(lines)
    data = text.encode(random.choice(["utf-8"] * 6 + ["utf-16", "cp932"]), "replace")
    data = bytearray(gzip.compress(data, mtime=0) if random.random() < 0.1 else data)
    if data and random.random() < 0.2:
        data[random.randrange(len(data))] = random.randrange(256)
    return data[: random.randint(0, len(data))] if random.random() < 0.1 else data


@pytest.mark.parametrize("kind", samples())
def test_each_parser_and_report(tmp_path, rulebook, kind):
    (text, facts), file, verdicts = samples()[kind], tmp_path / "file", set()
    for seed in range(ROUNDS):
        file.write_bytes(mangled(text, Random(f"{kind} {seed}")))
        report, charts = run_audit(file, facts, rulebook, 1, None, plots=True)
        assert list(audit_lines(report)) and audit_csv(report) and as_json(report)
        if seed % 10 == 0:
            assert audit_html(report, charts).encode()
        (own,) = report.files
        assert all(min(c.conforms, c.violation, c.cannot_tell) >= 0 for c in own.checks.values()), (
            seed
        )
        assert (own.verdict == "violation") == any(
            one.result == "violation" for one in own.findings
        ), seed
        verdicts.add(own.verdict)
    assert len(verdicts) > 1


def test_the_list_of_actions(tmp_path):
    text = (
        "date,split,dividend,allotment,payment,base,widen_upper,lot,tick_table,short_restricted\n"
        "2012-06-05,1/2,10,,,,,100,general,0\n"
        "2012-06-06,,,0.5,100,,2,,,1\n"
        "2012-06-07,,,,,990,,,,\n"
    )
    (tmp_path / "daily").write_text(samples()["headless"][0])
    read = 0
    for seed in range(ROUNDS):
        (tmp_path / "actions").write_bytes(mangled(text, Random(seed)))
        with suppress(yobine.BadInput):
            read += bool(yobine.audit(tmp_path / "daily", actions=tmp_path / "actions").files)
    assert 0 < read < ROUNDS
