"""Files as people save them."""

import datetime
import gzip

import pytest

import yobine
from support.findings import skipped, violations
from yobine_conformance.audit.files.cells import TooFine, price_in
from yobine_conformance.audit.files.moments import Clock, parse_day

ROWS = [
    ("2024-06-03", "2000", "2010", "1990", "2000", "100"),
    ("2024-06-04", "2000", "2010.2", "1990", "2000", "100"),
    ("2024-06-05", "2000", "2010", "1990", "2000", "100"),
]
JAPANESE = "日付", "始値", "高値", "安値", "終値", "出来高"


def sheet(header=JAPANESE, rows=ROWS, separator=",", end="\n"):
    return "".join(separator.join(row) + end for row in (header, *rows) if row)


FORMS = {
    "utf-8": sheet().encode(),
    "a byte-order mark": sheet().encode("utf-8-sig"),
    "cp932": sheet(end="\r\n").encode("cp932"),
    "utf-16 with tabs": sheet(separator="\t").encode("utf-16"),
    "utf-16 with no mark": sheet().encode("utf-16-be"),
    "old line ends": sheet(end="\r").encode(),
    "semicolons": sheet(separator=";").encode(),
    "gzip": gzip.compress(sheet().encode("cp932")),
    "gzip in two members": gzip.compress(sheet().encode()[:50])
    + gzip.compress(sheet().encode()[50:]),
    "units": sheet(
        ("年月日", "始値(円)", "高値（円）", "安値(円)", "終値(円)", "出来高(株)")
    ).encode(),
    "newest first": sheet(rows=ROWS[::-1]).encode(),
    "thousands": sheet(
        rows=[(d, *(f'"{p[0]},{p[1:]}"' for p in row[:4]), "1万") for d, *row in ROWS]
    ).encode(),
    "yen signs": sheet().replace(",2000,", ",¥2000,").replace(",1990", ",１９９０円").encode(),
    "eras": sheet().replace("2024-06-0", "R6.6.").encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_result(audit, form):
    report = audit(FORMS[form], base=2000)
    assert (violations(report), len(report.findings), report.rows) == ([(3, "ticks.grid")], 1, 3)


@pytest.mark.parametrize(
    ("text", "columns", "line"),
    [
        (sheet(None, [(*row, "123.456") for row in ROWS]), None, 2),
        ("トヨタ自動車\n\n" + sheet(), None, 5),
        (sheet("abcdef"), {"date": "a", "high": "C", "low": "d", "close": "e"}, 3),
        (sheet(None, [row[::-1] for row in ROWS]), {"date": 6, "high": 4, "low": 3, "close": 2}, 2),
        (sheet(("when", *JAPANESE[1:])), {"date": "when"}, 3),
    ],
)
def test_layouts(audit, text, columns, line):
    assert violations(audit(text, columns=columns)) == [(line, "ticks.grid")]


@pytest.mark.parametrize(
    ("content", "error"),
    [
        ("", "file: empty"),
        (sheet(rows=()), "nothing in it could be checked"),
        (sheet("uvwxyz"), "file:1: the headings are 'u, v, w, x, y, z'"),
        (sheet((*JAPANESE[:5], "終値")), "file:1: two columns are headed as close"),
        ("単位：千円\n" + sheet(), "file:1: the unit is"),
        (sheet().replace("2024-06-0", "6/1/202"), "Line 2: '6/1/2023' is not a date"),
        (b"PK\x03\x04", "a workbook"),
        (bytes(range(256)) * 4, "not text"),
        (gzip.compress(sheet().encode())[:-8] + bytes(8), "the gzip data is damaged"),
    ],
    ids=range(9),
)
def test_a_file_with_nothing_to_check_says_why(audit, content, error):
    report = audit(content)
    assert report.verdict == "incomplete" and error in report.error


def test_a_date_with_the_year_last_needs_its_format(audit):
    text = sheet(rows=[(f"6/{at}/24", *row[1:]) for at, row in enumerate(ROWS, 3)])
    assert violations(audit(text, date_format="%m/%d/%y")) == [(3, "ticks.grid")]


CLEAN = sheet(rows=[ROWS[0], ("2024-06-04", *ROWS[0][1:]), ROWS[2]])


def test_a_file_that_is_cut_inside_a_row_or_its_gzip_never_conforms(audit):
    assert audit(CLEAN, base=2000).verdict == "conforms"
    plain = [CLEAN[:end] for end in range(len(CLEAN)) if "\n" not in CLEAN[end - 1 : end + 1]]
    packed = gzip.compress(CLEAN.encode())
    verdicts = {audit(cut, base=2000).verdict for cut in plain}
    assert verdicts == {"incomplete", "cannot_tell"}
    assert {audit(packed[:end], base=2000).verdict for end in range(len(packed))} == {"incomplete"}


def test_a_stray_quotation_mark_costs_one_row(audit):
    assert skipped(audit(CLEAN.replace("2024-06-04", '"2024-06-04'))) == [3]


@pytest.mark.parametrize(
    ("cell", "date"),
    [
        *(
            (c, "2026-02-12")
            for c in ("2026/2/12", "20260212", "2026.02.12", "12-Feb-2026", "Feb 12, 2026")
        ),
        *(
            (c, "2026-02-12")
            for c in ("2026年2月12日(木)", "２０２６年２月１２日", "二〇二六年二月十二日")
        ),
        *(
            (c, "2026-02-12")
            for c in ("令和8年2月12日", "R8.2.12", "r08/02/12", "㋿8年2月12日 木曜日")
        ),
        *(
            (c, "2026-02-12")
            for c in ("2026-02-12 00:00:00", "2026-02-11T15:00:00Z", "2026-02-12 00:00+09:00")
        ),
        ("令和元年5月7日", "2019-05-07"),
        ("平成31年4月26日", "2019-04-26"),
        ("H23.3.17", "2011-03-17"),
        ("平成二十三年三月三十一日", "2011-03-31"),
        ("昭和58年1月4日", "1983-01-04"),
    ],
)
def test_dates(cell, date):
    assert parse_day(cell) == datetime.date.fromisoformat(date)


@pytest.mark.parametrize(
    "cell", ["02/03/2026", "26/02/12", "2026-02-30", "令和元年4月30日", "46065", "9:00"]
)
def test_what_is_not_surely_a_date_is_refused(cell):
    with pytest.raises(yobine.BadInput, match="not a date"):
        parse_day(cell)


@pytest.mark.parametrize(
    ("cell", "seconds", "microseconds", "grain"),
    [
        *((c, 32580, 0, 10**6) for c in ("09:03:00", "90300", "090300", "9時3分0秒", "00:03:00Z")),
        *((c, 32580, 0, 60 * 10**6) for c in ("9:03", "9時3分", "午前9:03")),
        ("1:05:07 PM", 47107, 0, 10**6),
        ("09:03:00.25", 32580, 250_000, 10_000),
        ("09:03:00.123456789", 32580, 123_456, 1),
    ],
)
def test_times(cell, seconds, microseconds, grain):
    assert Clock(None).read("2026-02-12", cell)[1:] == (seconds * 10**6 + microseconds, grain)


@pytest.mark.parametrize(
    ("cell", "hundredths"),
    [
        ("751.600", 75160),
        ("751.5999755859375", 75160),
        ("100.30000000000001", 10030),
        ("3万5,000円", 3_500_000),
    ],
)
def test_prices(cell, hundredths):
    assert price_in(cell) == hundredths


def test_a_fraction_is_not_taken_for_noise_or_for_thousands():
    for cell in ("751.6001", "751.60123456"):
        with pytest.raises(TooFine):
            price_in(cell)
    with pytest.raises(yobine.BadInput, match="fraction or thousands"):
        price_in("1.500", points_may_group=True)


@pytest.mark.parametrize(
    ("actions", "error"),
    [
        ("date,splt\n2024-06-04,1/2\n", ":1: no column is called 'splt'"),
        ("date,split\n2024-06-04,2\n", ":2: split is a ratio above 0 and at most 1"),
        ("date,split\n2024-06-08,1/2\n", ":2: 2024-06-08 is not a business day"),
        ("date,base\n2024-06-04,5\n2024-06-04,6\n", ":3: a second row"),
        ("date,tick_table\n2024-06-04,coarse\n", ":2: tokyo has no tick table called 'coarse'"),
        ("split\n1/2\n", ":1: the header has no date"),
    ],
)
def test_a_fault_in_the_list_of_actions_is_named(audit, actions, error):
    with pytest.raises(yobine.BadInput, match=f"actions.csv{error}"):
        audit(CLEAN, actions=actions)
