"""A rulebook that people have edited either loads as they meant it, or says where it is wrong."""

import re
from datetime import date

import pytest

from yobine_spec.errors import BadInput
from yobine_spec.evidence import Evidence
from yobine_spec.registry import RULES, rule
from yobine_spec.rulebook.files import load_rulebook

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


def test_line_endings_do_not_change_the_digest(rulebook, folder):
    for name in (TICKS, TOKYO):
        (folder / name).write_bytes((folder / name).read_bytes().replace(b"\n", b"\r\n"))
    assert load_rulebook(folder).digest == rulebook.digest


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "cause"),
    [
        (TICKS, "up_to,tick", "below,tick", 1, "header must be up_to,tick"),
        (TICKS, "5000,5\n", "5000,five\n", 3, "tick: 'five' is not a price"),
        (TICKS, "5000,5\n", "5000,0\n", 3, "not above zero"),
        (TICKS, "5000,5\n", "5000,0.001\n", 3, "finer than 0.01"),
        (TICKS, "5000,5\n", "5,000,5\n", 3, "3 cells"),
        (TICKS, "5000,5\n", "3000,5\n", 3, "3,000 is not above"),
        (TICKS, "5000,5\n", ",5\n", 3, "only the last row"),
        (TICKS, "\n,100000\n", "\n", 11, "higher prices have no row"),
        (TICKS, "5000,5\n", '"5000"x,5\n', 3, "not valid CSV"),
        (LIMITS, "200,50,5\n", "200,50\n", 3, "2 cells"),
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
        (b"", ":1: the header"),
        (b"up_to,tick\n", ":1: a table has from 1 to 200 rows"),
        ("up_to,tick\n3000,1円\n".encode("cp932"), ":2: not UTF-8"),
        (b"up_to,tick\n" + b"1" * 1_000_000, ": larger than 1,000,000 bytes"),
    ],
    ids=["empty", "no rows", "cp932", "huge"],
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
