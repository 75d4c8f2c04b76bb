"""`allocate`, and the look-ups for bases, short sales and eligibility."""

import json
import re

import pytest

from yobine import BadInput
from yobine.files.applications import read_applications
from yobine_spec.units import parse_time
from yobine_spec.variants import Terms

NAGOYA = ["--venue", "nagoya", "--date", "2026-02-02"]
HEADER = "participant,account,qty\n"
PLAIN = f"{HEADER}B証券,customer,1000\nA,proprietary,300\n"
WINDOW = Terms(parse_time("08:20:00"), parse_time("08:45:00"))


def rows(text):
    return [re.split(r" {2,}", line.strip()) for line in text.splitlines()]


def test_allocate_shows_each_pass(yobine, tmp_path):
    (tmp_path / "in.csv").write_text(f"{HEADER}A,customer,200\nB,customer,400\nC,customer,400\n")
    done = yobine("allocate", "in.csv", "--total", 700, "--lot", 100, "--json", "out.json")
    assert done.returncode == 0
    assert ["A", "200", "200", "100", "0", "4/7", "0", "100"] in rows(done.stdout)
    assert ["B", "400", "400", "100", "100", "5/7", "100", "300"] in rows(done.stdout)
    assert "pro rata at 4/7" in done.stdout and "II.1(5)③" in done.stdout
    report = json.loads((tmp_path / "out.json").read_bytes())
    assert (report["format"], report["fills"]) == (1, {"A": 100, "B": 300, "C": 300})


def test_allocate_names_a_reading_that_changes_the_shares_and_escapes_names(yobine):
    text = "participant,account,qty,memo\nB\x1b[2J,customer,100,\nA,customer,900,\n"
    done = yobine("allocate", "-", "--total", 100, "--lot", 100, *NAGOYA, input=text)
    assert "allocation.capped_tie" in done.stdout and "Ignored the column 'memo'" in done.stdout
    assert "\x1b" not in done.stdout


def test_allocate_shows_what_a_customers_cap_cut(yobine):
    text = "顧客名,participant,account,qty\nx,A,customer,400\nx,B,customer,500\n"
    terms = "--total", "1,000", "--lot", 100, "--kind", "distribution", "--cap", 300
    done = yobine("allocate", "-", *terms, input=text)
    assert ["line 2", "A", "x", "400", "300"] in rows(done.stdout)
    assert ["line 3", "B", "x", "500", "0"] in rows(done.stdout)
    assert "distribution.over_cap" in done.stdout


def read(data, terms=None):
    found = read_applications("in.csv", data, 100, terms)
    return [(one.participant, one.account, one.qty) for one in found.in_order]


@pytest.mark.parametrize(
    "data",
    [
        PLAIN.encode("utf-8-sig"),
        "申込時刻,取引参加者,区分,数量(株)\n8:31 AM,A,自己,300\n8時30分,B証券,委託,1000".encode(),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace("\n", "\r\n").encode("cp932"),
        PLAIN.replace("\n", "\r").encode(),
        f"売付申込一覧\n\nsep=;\n{PLAIN.replace(',', ';')};;\n".encode(),
        '申込数量, 区分 ,取引参加者,\n"１，０００株",委託,Ｂ証券,\n300.0, 自己, A\n'.encode(
            "cp932"
        ),
        b"Time,Participant,Account,Quantity\n8:31,A,Proprietary,300\n08:30:59.5,B\xe8\xa8\xbc\xe5\x88\xb8,CUSTOMER,1000",
    ],
)
def test_files_as_people_save_them(data):
    assert read(data) == [("B証券", "customer", 1000), ("A", "proprietary", 300)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", ":1: empty"),
        (HEADER, ": no applications"),
        ("title\nparticipant,qty\nA,100\n", ":2: the header has no account"),
        ("participant,account,qty,数量\n", ":1: two columns"),
        (f"{HEADER}\nA,customer,1,000\n", ":3: the row has too many cells"),
        (f"{HEADER}A,customer,1.000\n", ":2: qty is a whole number"),
        (f"{HEADER}A,customer,-100\n", ":2: qty is a whole number"),
        (f"{HEADER}A,customer,100\nB,customer,150\n", ":3: 150 is not a positive multiple"),
        (f"{HEADER}A,,100\n", ":2: account is empty"),
        (f"{HEADER}合計,委託,100\n", ":2: '合計' is a total"),
        (f"X,customer,900\n{HEADER}", ":1: an application above the header"),
        ("participant,account,qty,memo\nA,customer,100,000\n", ":2: the row has too many cells"),
        (f"{HEADER}#N/A,customer,100\n", ":2: participant holds a spreadsheet's error"),
        (f"{HEADER}SBI,customer,100\nsbi,customer,100\n", ":3: 'sbi' and 'SBI' differ only"),
        (f"{HEADER}A,agency,100\n", ":2: account is customer"),
        (f'{HEADER}"A,customer,100\n', ":2: not valid CSV"),
        (f"id,{HEADER}1,A,customer,100\n1,B,customer,100\n", ":3: an earlier application"),
        (f"time,{HEADER}08:30,A,customer,100\n,B,customer,100\n", ":3: time is empty"),
        (f"time,{HEADER}08:45,A,customer,100\n", ":2: 08:45:00 is outside the window"),
        ("PK\x03\x04", ": a workbook"),
    ],
)
def test_a_bad_file_is_named_with_its_line(text, cause):
    with pytest.raises(BadInput, match=f"^in.csv{cause}"):
        read(text.encode(), WINDOW)


@pytest.mark.parametrize(
    ("arguments", "status", "shown"),
    [
        (
            ["base", 1200, "--dividend", 30, "--allotment", "1/2", "--payment", 151],
            0,
            [
                ["exact value", "880 2/3", "(1,200 - 30 + 151) / (1 + 1/2)"],
                ["for short sales", "881"],
            ],
        ),
        (
            ["base", "--security", "bond", "--reference-price", "99.85"],
            0,
            [["base price", "99.85", "by base.bonds alone: no other price or term counts"]],
        ),
        (
            ["short-sale", 559, "--base", 600, "--trade", 540, "--trade", 560, "--trade", 559],
            1,
            [["restricted", "yes", "by a trade today"], ["last price", "559", "not a rise"]],
        ),
        (
            ["short-sale", "market", "--base", 600, "--margin-units", 50],
            0,
            [["allowed", "yes", "as exempt; see short.exempt"]],
        ),
        (
            ["eligibility", "--not-abnormal", "--previous", "2026-01-05", "--basket", "2026-01-30"],
            1,
            [
                ["recent disclosure", "clear"],
                [
                    "eligible",
                    "no",
                    "the timed bars are clear from 2026-02-03; time does not clear the rest",
                ],
            ],
        ),
    ],
)
def test_a_look_up_shows_its_working(yobine, tmp_path, arguments, status, shown):
    done = yobine(*arguments, *NAGOYA, "--json", "out.json")
    assert done.returncode == status
    assert [row for row in shown if row not in rows(done.stdout)] == []
    assert json.loads((tmp_path / "out.json").read_bytes())["rules"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["base", 1200, "--occasion", "other"], "give it as --decided"),
        (["base", 1200, "--occasion", "spin_off"], "give it as --first-price"),
        (["short-sale", 500], "give --base or --new-listing"),
        (["eligibility"], "--abnormal"),
        (["eligibility", "--abnormal", "--not-abnormal"], "--abnormal is given more than once"),
        (["base", 1000, "--dividend", 10, "--dividend=5"], "--dividend is given more than once"),
        (["eligibility", "--abnormal", "--previous", "0007-12-01"], "write the year in full"),
        (["eligibility", "--abnormal", "--acquired", "2020-01-06"], "DAY:HOW"),
        (["allocate", "none.csv", "--total", 100, "--lot", 100], "none.csv: No such file"),
    ],
)
def test_what_is_missing_is_asked_for(yobine, arguments, cause):
    done = yobine(*arguments, *NAGOYA)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


def test_replay_refuses_a_misspelt_field_inside_a_list(yobine):
    ask = {"op": "eligibility", "venue": "nagoya", "date": "2026-02-02", "abnormal": False}
    ask |= {"acquisitions": [], "disclosures": [{"date": "2026-01-30", "baskt": True}]}
    done = yobine("replay", "-", input=json.dumps(ask))
    assert (done.returncode, "no field 'baskt'" in done.stderr) == (2, True)


def test_replay_names_the_rule_behind_each_event_of_a_window(yobine):
    where = {"venue": "nagoya", "date": "2026-02-02", "total": 100, "lot": 100}
    script = [
        {"op": "file", "id": "f", "kind": "buyback", "last": "600", "price": "600", **where},
        {
            "op": "apply",
            "time": "08:30:00",
            "id": "a",
            "participant": "A",
            "account": "customer",
            "qty": 300,
        },
        {"op": "clock", "time": "09:00:00"},
    ]
    done = yobine("replay", "-", input="\n".join(map(json.dumps, script)))
    assert ["08:45:00", "allocated 100 at 600 to A", "[window.execution]"] in rows(done.stdout)
    assert "allocation.cap (stated)" in done.stdout
