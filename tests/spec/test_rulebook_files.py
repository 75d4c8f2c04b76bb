"""A rulebook that people have edited either loads as they meant it, or says where it is wrong."""

import csv
import io
import re
from datetime import date, timedelta

import pytest

from support.printing import in_full_width, in_myriads, in_yen
from yobine_spec.errors import BadInput
from yobine_spec.evidence import Evidence
from yobine_spec.registry import RULES, rule
from yobine_spec.rulebook.files import BUILTIN, load_rulebook, rulebook_in
from yobine_spec.rulebook.folder import gather

TICKS, LIMITS, TOKYO = "ticks/general-2010.csv", "limits/2010.csv", "venues/tokyo.toml"


def test_an_edit_takes_effect_and_changes_the_digest(rulebook, edit):
    edited = load_rulebook(edit(TICKS, "3000,1\n", "3000,0.5\n"))
    assert edited.rules("nagoya", date(2012, 1, 4), "general").ticks.rows[0].tick == 50
    assert edited.digest != rulebook.digest


def test_files_as_a_spreadsheet_saves_them(rulebook, folder):
    text = (folder / TICKS).read_text().replace("up_to,tick", "Up_To, Tick")
    text = text.replace("\n3000,1\n", '\n"3,000",1.00\n\n') + ",\n"
    (folder / TICKS).write_text(text, encoding="utf-8-sig", newline="\r\n")
    (folder / "ticks/~$general-2010.csv").write_bytes(b"\xff")
    assert load_rulebook(folder).tick_tables[TICKS] == rulebook.tick_tables[TICKS]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp932"])
@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("yen", [str, in_yen, in_myriads, in_full_width])
def test_tables_as_people_have_them(rulebook, encoding, separator, yen):
    headers = {
        TICKS: ["値段（以下）", "呼値の単位（円）", "備考"],
        LIMITS: ["BELOW", "制限値幅", "気配の更新値幅", "Note"],
    }
    files = {name: (BUILTIN / name).read_bytes() for name in rulebook.files}
    for name, header in headers.items():
        _, *rows = csv.reader(rulebook.files[name].splitlines())
        body = [[*(cell and yen(int(cell)) for cell in row), "改正"] for row in rows]
        lines = [["別紙１", "", ""], [], header, *body[:2], ["", "", ""], *body[2:]]
        csv.writer(text := io.StringIO(), delimiter=separator).writerows(lines)
        files[name] = text.getvalue().encode(encoding)
    assert rulebook_in(gather(BUILTIN, files, files.get)).tables == rulebook.tables


def test_toml_in_the_same_encodings(rulebook, folder):
    for name, encoding in (("rulebook.toml", "cp932"), ("sources.toml", "utf-16")):
        (folder / name).write_bytes(rulebook.files[name].encode(encoding))
    assert load_rulebook(folder).digest == rulebook.digest


def test_where_a_row_is_split_changes_nothing(rulebook, edit):
    edit(TICKS, "30000,10\n", "7003.5,10\n30000,10\n")
    edited = load_rulebook(edit(LIMITS, "200,50,5\n", "150.5,50,5\n200,50,5\n"))
    assert edited.tables == rulebook.tables


def test_a_kind_of_tick_table_of_ones_own(edit):
    edited = load_rulebook(edit(TOKYO, "[[ticks.etf]]", "[[ticks.other.b]]"))
    assert edited.rules("tokyo", date(2022, 1, 4), "b").ticks.name == "ticks/fine-2015.csv"


@pytest.mark.parametrize(
    ("count", "size", "cause"), [(250, 1, "at most 250 files"), (5, 900_000, "4,000,000 bytes")]
)
def test_a_rulebook_that_is_too_large(folder, count, size, cause):
    for number in range(count):
        (folder / f"ticks/{number}.csv").write_text("x" * size)
    with pytest.raises(BadInput, match=cause):
        load_rulebook(folder)


def test_a_list_that_is_too_long(folder):
    entry = '[[facts.x]]\nfrom = {}\nuse = "x"\nevidence = "reading"\nnote = "x"\n'
    with (folder / TOKYO).open("a") as file:
        file.writelines(entry.format(date(2010, 1, 1) + timedelta(n)) for n in range(101))
    with pytest.raises(BadInput, match=r"tokyo.toml:839: .* at most 100 entries"):
        load_rulebook(folder)


def test_loading_runs_no_code(folder, edit, tmp_path):
    mark = tmp_path / "ran"
    for name in ("__init__.py", "sitecustomize.py", "ticks/general-2010.py"):
        (folder / name).write_text(f"open({str(mark)!r}, 'w')")
    load_rulebook(folder)
    with pytest.raises(BadInput, match="is not a price"):
        load_rulebook(edit(TICKS, "5000,5", "5000,=2+3"))
    assert not mark.exists()


def test_line_endings_do_not_change_the_digest(rulebook, folder):
    for name in (TICKS, TOKYO):
        (folder / name).write_bytes((folder / name).read_bytes().replace(b"\n", b"\r\n"))
    assert load_rulebook(folder).digest == rulebook.digest


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "cause"),
    [
        (TICKS, "up_to,tick", "below,tick", 1, "the header has no up_to"),
        (TICKS, "5000,5\n", "5000,five\n", 3, "tick: 'five' is not a price"),
        (TICKS, "5000,5\n", "5.000,5\n", 3, "a fraction or thousands"),
        (TICKS, "5000,5\n", "5000円以下,5\n", 3, "yobine rules import"),
        (TICKS, "up_to,tick", "値段（未満）,tick", 1, "the header has no up_to"),
        (TICKS, "up_to,tick", "price >,tick", 1, "the header has no up_to"),
        (TICKS, "up_to,tick", "up_to,tick (%)", 1, "the header has no tick"),
        (LIMITS, "below,", "price ≤,", 1, "the header has no below"),
        (TICKS, "up_to,tick", "（単位：1,000円）\nup_to,tick", 1, "the unit is"),
        (TICKS, "up_to,tick", "up_to,tick,new tick", 1, "'new tick' is not the table's"),
        (TICKS, "up_to,tick", "1000,0.5\nup_to,tick", 1, "a row of the table above its header"),
        (TICKS, "up_to,tick", "単位：千円\nup_to,tick", 1, "the unit is '千円'"),
        (TOKYO, "[[ticks.etf]]", "[[ticks.other.fine]]", 6, "ticks.fine does not go under other"),
        (TOKYO, "last_day = 2027-02-28", "last_day = 9999-12-31", 4, "to 2999-12-31"),
        (TOKYO, "first_day", "a." * 101 + "first_day", 2, "at most 100 full stops"),
        (TICKS, "5000,5\n", "5000,0\n", 3, "not above zero"),
        (TICKS, "5000,5\n", "5000,0.001\n", 3, "finer than 0.01"),
        (TICKS, "5000,5\n", "5,000,5\n", 3, "the row has too many cells"),
        (TICKS, "5000,5\n", "3000,5\n", 3, "3,000 is not above"),
        (TICKS, "5000,5\n", ",5\n", 3, "only the last row"),
        (TICKS, "\n,100000\n", "\n", 11, "higher prices have no row"),
        (TICKS, "5000,5\n", '"5000"x,5\n', 3, "not valid CSV"),
        (LIMITS, "200,50,5\n", "200,50\n", 3, "step is empty"),
        (LIMITS, "200,50,5\n", "200,-50,5\n", 3, "width: '-50' is not above zero"),
        ("rulebook.toml", "format = 1", "format = 2", 3, "reads format = 1"),
        (TOKYO, "first_day = 2003-01-06", "first_day = ", 2, "not valid TOML"),
        (TOKYO, "last_day = 2027-02-28", "last_day = 2002-01-01", 4, "before first_day"),
        (TOKYO, "from = 2003-01-06", "from = 2003-01-07", 7, "must start on first_day"),
        (TOKYO, "from = 2008-07-22", "from = 2003-01-06", 13, "not after the entry before"),
        (TOKYO, "from = 2008-07-22", "from = 2030-01-01", 13, "outside first_day to last_day"),
        (TOKYO, "from = 2008-07-22", "form = 2008-07-22", 13, "unknown field `form`"),
        (TOKYO, "ticks/general-2008.csv", LIMITS, 14, "not among the ticks tables"),
        (TOKYO, 'evidence = "stated"', 'evidence = "sure"', 15, "'sure'"),
        (TOKYO, '"tse-2008"', '"tse-1908"', 16, "'tse-1908' is not in sources.toml"),
        (TOKYO, 'cite = [{ source = "tse-2008" }]', "", 12, "needs a source"),
        ("sources.toml", 'publisher = "Nagoya Stock Exchange"', "", 8, "publisher"),
        ("rulebook.toml", '"ticks/general-pre-2008.csv"', '"../x.csv"', 5, "named ticks/NAME.csv"),
    ],
)
def test_a_bad_edit_is_named_by_file_line_and_cause(edit, name, old, new, line, cause):
    with pytest.raises(BadInput, match=f"{re.escape(name)}:{line}: .*{re.escape(cause)}"):
        load_rulebook(edit(name, old, new))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", ":1: empty"),
        (b"up_to,tick\n", ":1: no rows under the header"),
        (b"up_to,tick\n3000,1\x81\n", ":2: not text in UTF-8, UTF-16 or CP932"),
        (b"up_to,tick\n" + b"1,1\n" * 200_000, ":202: more than 200 rows"),
        (b"up_to,tick,note\n3000,1,500\n,5\n", ":2: the note is only a number"),
        ("up_to,tick,備考\n3000,1\n,1,000円\n".encode(), ":3: the note is only a number"),
        (b"up_to,tick" + b"," * 50_000, ":1: a line has at most 50,000 characters"),
        (b"up_to,tick,\n3000,1,\n,5,10\n", ":3: a cell in a column that has no heading"),
        (b"PK\x03\x04", ": a workbook"),
        (b"up_to,tick\n" + b"1" * 1_000_000, ": larger than 1,000,000 bytes"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_unreadable_table(folder, content, cause):
    (folder / TICKS).write_bytes(content)
    with pytest.raises(BadInput, match=TICKS + cause):
        load_rulebook(folder)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (
            "[12:30:00, 15:30:00]",
            "[15:26:00, 15:30:00]",
            "on 2024-11-05, the afternoon's open (15:26:00)",
        ),
        (
            "afternoon = 12:05:00",
            "afternoon = 10:15:00",
            "on 2003-01-06, the morning's close (11:00:00)",
        ),
        ("[09:00:00, 11:30:00]", '["9 am", 11:30:00]', "hours[4].use.morning"),
        ('use = "unit_by_unit"', 'use = "lottery"', "the choices are four_passes, unit_by_unit"),
        ("[[variants.ioc]]", "[[variants.fok]]", "unknown field `fok`"),
    ],
)
def test_a_bad_variant(edit, old, new, cause):
    with pytest.raises(BadInput, match=rf"tokyo\.toml:\d+: .*{re.escape(cause)}"):
        load_rulebook(edit(TOKYO, old, new))


def test_a_table_that_is_listed_but_missing(folder):
    (folder / TICKS).unlink()
    with pytest.raises(BadInput, match=f"{TICKS}: No such file"):
        load_rulebook(folder)


def test_a_table_that_is_present_but_has_no_sources(folder):
    (folder / "ticks/new.csv").write_text("up_to,tick\n,1\n")
    with pytest.raises(BadInput, match=r"new\.csv: not listed"):
        load_rulebook(folder)


def test_a_folder_that_is_no_rulebook(tmp_path):
    with pytest.raises(BadInput, match="yobine rules export"):
        load_rulebook(tmp_path / "nowhere")


def test_every_rule_says_what_it_is_and_where_it_comes_from():
    for known in RULES.values():
        assert known.statement.endswith(".")
        # This reading fills a gap in a remark of the notices, and cites it.
        cites = known.evidence is not Evidence.READING or known.id == "itayose.one_unit"
        assert bool(known.sources) == cites
    with pytest.raises(TypeError, match="needs a source"):
        rule("made.up")


def test_a_sources_date_may_be_unquoted(edit, rulebook):
    folder = edit("sources.toml", 'date = "2009-06-30"', "date = 2009-06-30")
    assert load_rulebook(folder).provenance == rulebook.provenance
