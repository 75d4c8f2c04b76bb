"""A table as a notice prints it gives the rulebook's own file, or an error: never a guess."""

import csv
import io
import random
import re
import sys
import zipfile

import openpyxl
import pytest

from support.printed_tables import ANNEX_1, ANNEX_2
from support.printing import as_nagoya, as_sapporo, in_full_width, in_myriads, printed, tabbed
from yobine_spec.errors import BadInput, YobineError
from yobine_spec.files.amounts import parse_amount, plain
from yobine_spec.files.printed.tables import chosen, tables_in
from yobine_spec.rulebook.files import BUILTIN
from yobine_spec.rulebook.table_files import as_csv

FILES = {
    ("ticks", "old"): "ticks/general-2008.csv",
    ("ticks", "new"): "ticks/general-2010.csv",
    ("limits", "old"): "limits/pre-2010.csv",
    ("limits", "new"): "limits/2010.csv",
}


def imported(data, table=None, column=None, name="notice.txt"):
    data = data.encode() if isinstance(data, str) else data
    return as_csv(*chosen(name, tables_in(name, data), table, column))


def both(lay_out, **style):
    return "\n".join(lay_out(printed(annex, **style)) for annex in (ANNEX_1, ANNEX_2))


def markdown(rows):
    head, *body = ("| " + " | ".join(row) + " |\n" for row in rows)
    return "".join([head, "|---|--:|:-:|\n", *body])


def spaced(rows):
    return "".join("  ".join(row) + "\r\n" for row in rows)


def as_a_csv(rows, **dialect):
    csv.writer(text := io.StringIO(), **dialect).writerows(rows)
    return text.getvalue()


def workbook(*sheets, number_format="General"):
    book = openpyxl.Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in [["別紙"], [], *rows]:
            sheet.append([int(cell) if str(cell).isdigit() else cell or None for cell in row])
        sheet["B4"].number_format = number_format
    book.save(data := io.BytesIO())
    return data.getvalue()


def with_a_paged_header(rows):
    return tabbed([*rows[:6], *(row for row in rows[:2] if "円" not in row[0]), *rows[6:]])


FORMS = {
    "nagoya.md": as_nagoya,
    "sapporo.md": as_sapporo,
    "pipes.md": lambda: both(markdown, mark="**{}**"),
    "spaces.txt": lambda: both(spaced, yen=in_full_width, mark="{}"),
    "myriads.txt": lambda: both(spaced, yen=in_myriads, ditto="同上"),
    "pages.txt": lambda: both(with_a_paged_header),
    "cp932.csv": lambda: both(as_a_csv, ditto='"', pieces=True).encode("cp932"),
    "semicolons.csv": lambda: both(lambda r: as_a_csv(r, delimiter=";")).encode("utf-8-sig"),
    "unicode.txt": lambda: both(lambda r: as_a_csv(r, delimiter="\t"), ditto='"').encode("utf-16"),
    "sheets.xlsx": lambda: workbook(
        *(printed(a, yen=str, mark="{}", pieces=True) for a in (ANNEX_1, ANNEX_2))
    ),
}


@pytest.mark.parametrize("name", FORMS)
def test_the_annexes_give_the_built_in_files_cell_for_cell(name):
    data = FORMS[name]()
    for (table, column), file in FILES.items():
        assert imported(data, table, column, name) == (BUILTIN / file).read_text()


@pytest.mark.parametrize(
    ("text", "column", "clean"),
    [
        (
            "1,000円以下 10銭\n3,000円〃 50銭\n3,000円超 1円",
            None,
            "up_to,tick 1000,0.1 3000,0.5 ,1",
        ),
        ("100円以下 1円\n100円超 200円以下 〃\n200円超 5円", None, "up_to,tick 200,1 ,5"),
        (
            "値段|呼値|備考\n100円以下|1円|変更はありません\n100円超|2円|",
            None,
            "up_to,tick 100,1 ,2",
        ),
        ("値段|改正案\n100円以下|1円\n100円超|2円", "new", "up_to,tick 100,1 ,2"),
        ("1株の値段|現行|改正案\n100円以下|1|同左\n100円超|2|5", "new", "up_to,tick 100,1 ,5"),
        ("株価の水準 A B\n100円以下 1 2\n100円超 2 5", "B", "up_to,tick 100,2 ,5"),
        ("超|以下|呼値の単位\n|100|1\n100|500|2\n500||5", None, "up_to,tick 100,1 500,2 ,5"),
        ("up_to;tick\n100;1\n;5", None, "up_to,tick 100,1 ,5"),
        ("2009年6月30日\n1. 呼値\n100円以下 1円\n100円超 2円", None, "up_to,tick 100,1 ,2"),
        ("0円超～100円以下 1円\n100円を超え 2円", None, "up_to,tick 100,1 ,2"),
        ("| Up to | A | B |\n| 100 | 0.1 | 1 |\n| above | 2 | 5 |", "b", "up_to,tick 100,1 ,5"),
        (
            "基準値段 更新値幅 制限値幅\n1円以上 100円未満 5円 上下30円\n100円以上 8円 ±50円",
            None,
            "below,width,step 100,30,5 ,50,8",
        ),
        (
            "\t変更前\t\t変更後\n値段\t制限値幅\t更新値幅\t制限値幅\t更新値幅\n"
            "100円未満\t30\t5\t40\t6\n100円以上\t50\t7\t60\t8",
            "改正案",
            "below,width,step 100,40,6 ,60,8",
        ),
        (
            "below\told step\tnew step\tnew width\told width\n"
            "100\t5\t6\t40\t30\nover\t7\t8\t60\t50",
            "old",
            "below,width,step 100,30,5 ,50,7",
        ),
    ],
)
def test_other_layouts(text, column, clean):
    assert imported(text, column=column).split() == clean.split()


def test_a_workbooks_binary_fractions_are_read_as_it_shows_them():
    rows = [["up to", "tick"], [1000, 0.1 + 0.2], ["above", 1]]
    assert imported(workbook(rows)).split() == ["up_to,tick", "1000,0.3", ",1"]


TICKS = tabbed(printed(ANNEX_1, mark="{}"))
LIMITS = tabbed(printed(ANNEX_2, mark="{}"))


@pytest.mark.parametrize(
    ("text", "old", "new", "line", "cause"),
    [
        (
            TICKS,
            "3,000円 〃 ～ 5,000円 〃\t10円\t5円\n",
            "",
            4,
            "starts at 5,000, but the row before ends at 3,000",
        ),
        (TICKS, "\t10円\t5円", "\t10円\t", 4, "2 values"),
        (TICKS, "\t10円\t5円", "\t10円\t5円\t5円", 4, "2 values"),
        (TICKS, "\t10円\t5円", "\t10円\t5円※", 4, "'※' is no price"),
        (TICKS, "\t10円\t5円", "\t10円\t5¹", 4, "is no price"),
        (TICKS, "\t10円\t5円", "\t10円\t~~5円~~", 4, "struck-out"),
        (TICKS, "\t10円\t5円", "\t10円\t0円", 4, "not above zero"),
        (TICKS, "\t10円\t5円", "\t10円\t5,00円", 4, "is not a price"),
        (TICKS, "\t10円\t5円", "\t10円\t5.000円", 4, "a fraction or thousands"),
        (TICKS, "～ 5,000円 〃", "～ 5,000円 未満", 4, "超 and 以下"),
        (TICKS, "2,000円 超", "2,000円 以上", 3, "超 and 以下"),
        (TICKS, "2,000円 超", "2,000円 〃", 3, "a range of prices"),
        (TICKS, "～ 5,000円 〃", "～ 2,500円 〃", 4, "2,500 is not above"),
        (TICKS, "2,000円 以下\t1円", "2,000円 以下\t〃", 2, "first row"),
        (TICKS, "～ 2,000円 以下", "～ 2,OOO円 以下", 3, "first row"),
        (
            TICKS,
            "50,000,000円 〃   \t100,000円\t100,000円\n",
            "",
            13,
            "no row for the prices above",
        ),
        (TICKS, "50,000,000円 〃   \t100,000円\t", "50,000,000円\t〃\t", 14, "a range of prices"),
        (TICKS, "株 価", "(単位：千円)\n株 価", 1, "the unit is '千円'"),
        (TICKS, "株 価", "制限値幅\n株 価", 3, "the heading is of limits"),
        (TICKS, "株 価\t現 行\t改正案\n", "", 1, "do not match"),
        (TICKS, "現 行", "改正案", 1, "two columns are headed"),
        (LIMITS, "更新値幅", "", 2, "neither 制限値幅 nor 更新値幅"),
        (LIMITS, "価 格\t制限値幅\t\t更新値幅\t\n", "", 2, "no heading says 制限値幅"),
        (
            "制限値幅\n100円未満 30円\n100円以上 50円",
            "",
            "",
            1,
            "are width, and not width and step",
        ),
        ("1,OOO円以下 1円\n3,000円以下 2円\n3,000円超 5円", "", "", 1, "first row"),
        ("1,000円以下 1円\n3,000円〃 2円", "", "", 2, "no row for the prices above"),
        ("up to\tA\n100\t1\n500\t\n1000\t5\nabove\t10", "", "", 3, "1 value"),
        ("up to\tA\n100\t1\nabove\t5\n900\t10", "", "", 4, "after the table's last"),
        *(
            (f"値段 呼値の単位\n{row}\n3,000円以下 1円\n3,000円超 5円", "", "", line, "first row")
            for row, line in (
                *(("1,000円 以 下 0.1円", 2), ("～1,000\t0.1", 2), ("1,000円まで\t0.1円", 2)),
                *(("1,000円\n以下 0.1円", 3), ("1,000円以下\t0.1円(TOPIX500銘柄)\n(注1)", 2)),
            )
        ),
        ("値段\t\t呼値\n3,000円以下\t\t1円\n3,000円超\t5,000円\t", "", "", 3, "1 value"),
        ("値段|現行|改正案|備考\n100円以下|1|2|\n100円超|5||〃", "", "", 3, "2 values"),
        ("値段|現行|改正案\n100円以下|1|\n100円超||5", "", "", 3, "1 value"),
        ("値段 現行 改正案\n100円以下 1\n100円超 5", "", "", 2, "do not match"),
        ("区分|現行|\n100円以下|1|2\n100円超|5|10", "", "", 2, "do not match"),
        ("区分|現行\n100円以下|1|2\n100円超|5|10", "", "", 2, "do not match"),
        ("100円以下 1\n100円超 5\n（単位：千円）", "", "", 3, "the unit is"),
        *(
            (f"値段|{heading}\n100円以下|1\n100円超|5", "", "", 1, "the unit is")
            for heading in (
                "呼値（単位：1,000円）",
                "Tick (JPY '000)",
                "Tick (sen)",
                "呼値(%)",
                "呼値（銭）",
            )
        ),
        ("below\tA\n100円以下\t1\n100円超\t5", "", "", 2, "disagree"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_fault_is_named_by_row_and_cause(text, old, new, line, cause):
    assert old in text
    with pytest.raises(BadInput, match=f"notice.txt:{line}: .*{re.escape(cause)}"):
        imported(text.replace(old, new, 1), column="new")


@pytest.mark.parametrize(
    ("table", "column", "cause"),
    [
        (None, "new", r"--table.*1: ticks, from line 11; 2: limits, from line 29"),
        ("ticks", None, "one of 'old', 'new' with --column"),
        ("2", "newest", "one of 'old', 'new' with --column"),
    ],
)
def test_a_choice_is_never_made_for_the_user(table, column, cause):
    with pytest.raises(BadInput, match=cause):
        imported(as_nagoya(), table, column)


def test_losing_any_line_or_cell_changes_no_table_unnoticed():
    for text, table in ((TICKS, "ticks"), (LIMITS, "limits")):
        rows, clean = [line.split("\t") for line in text.splitlines()], imported(text, table, "new")
        for at, row in enumerate(rows):
            for less in ([], *([*row[:n], "", *row[n + 1 :]] for n in range(len(row)))):
                try:
                    read = imported(tabbed([*rows[:at], less, *rows[at + 1 :]]), table, "new")
                except BadInput:
                    continue
                assert read == clean, less


@pytest.mark.parametrize("name", FORMS)
def test_damaged_files_give_a_table_or_a_clean_error(name):
    data, chance, refused = FORMS[name](), random.Random(name), 0
    data = data.encode() if isinstance(data, str) else data
    for _ in range(40):
        at, other = chance.randrange(len(data)), chance.randrange(len(data))
        damaged = (
            data[:at] + data[other : other + chance.randrange(9)] + data[at + chance.randrange(9) :]
        )
        try:
            imported(damaged, "limits", "new", name)
        except BadInput as error:
            refused += str(error).startswith(name)
    assert refused > 10


def rezipped(change):
    with (
        zipfile.ZipFile(io.BytesIO(workbook(printed(ANNEX_1)))) as source,
        zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for name in source.namelist():
            target.writestr(
                name, change(source.read(name)) if "sheet2" in name else source.read(name)
            )
    return data.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: rezipped(lambda xml: xml.replace(b'r="C5"', b'r="XFD1048576"')), "span more than"),
        (lambda: rezipped(lambda xml: xml + b" " * 21_000_000), "unpacks to over"),
        (lambda: rezipped(lambda xml: xml.replace(b"</row>", b"</wor", 3)), "notice.txt"),
        (lambda: workbook([["up to", "tick"], [100, 10]], number_format='0"銭"'), "the unit '銭'"),
        (lambda: b"\xd0\xcf\x11\xe0 an old workbook", "save it as xlsx or CSV"),
        (lambda: "\n" * 20_001, "more than 20,000 lines"),
        (lambda: "".join(f"{n}円以下 1円\n" for n in range(1, 300)), ":201: more than 200 rows"),
        (lambda: "以 上\n", "no table here"),
    ],
)
def test_what_is_too_large_or_no_table_is_refused(make, cause):
    with pytest.raises(BadInput, match=cause):
        imported(make())


def test_a_workbook_without_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(YobineError, match="`xlsx` extra"):
        imported(workbook())


@pytest.mark.parametrize(
    ("text", "hundredths"),
    [
        *(
            ("2,000円", 200_000),
            ("２，０００　円", 200_000),
            ("￥2,000", 200_000),
            ("\\2000", 200_000),
        ),
        *(
            ("3万", 3_000_000),
            ("1.5万円", 1_500_000),
            ("3万5,000円", 3_500_000),
            ("5千万円", 5 * 10**9),
        ),
        *(
            ("1億2,000万円", 12 * 10**9),
            ("1億5千", 10**10 + 500_000),
            ("50銭", 50),
            ("1円50銭", 150),
        ),
        *(("0.100", 10), ("5E+07", 5 * 10**9), ("10 yen", 1_000)),
    ],
)
def test_amounts(text, hundredths):
    assert parse_amount(text) == hundredths


@pytest.mark.parametrize(
    "text",
    [
        "万",
        "千円",
        "1万2万",
        "1万2億",
        "1万10000",
        "1万-5",
        "1,5",
        "2 000",
        "1.500",
        "10²",
        "①",
        "三千",
        "",
        "1円2円",
        "0.001",
    ],
)
def test_what_is_no_amount(text):
    with pytest.raises(BadInput):
        parse_amount(text)


def test_names_that_differ_only_in_a_circled_digit_stay_apart():
    assert [plain(name) for name in ("Ａ証券①", "Ａ証券②")] == ["A証券①", "A証券②"]


def test_the_command_writes_into_a_rulebook_and_over_nothing(yobine, tmp_path, folder):
    (tmp_path / "notice.md").write_text(as_sapporo(), encoding="utf-8")
    clean, target = (BUILTIN / FILES["limits", "old"]).read_text(), folder / "limits/2010.csv"
    command = "rules", "import", "notice.md", "--column", "現行"
    assert yobine(*command, "--table", "limits").stdout == clean
    refused = yobine(*command, "-o", target)
    assert (refused.returncode, "--replace" in refused.stderr) == (2, True)
    assert yobine(*command, "-o", target, "--replace", "--table", "ticks").returncode == 2
    assert target.read_text() != clean
    assert yobine(*command, "-o", target, "--replace").returncode == 0
    assert target.read_text() == clean
