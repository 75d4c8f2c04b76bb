"""The English is the key, so text that is new or has changed shows here as untranslated."""

import ast
import tomllib
from pathlib import Path
from string import Formatter

import pytest
from jinja2 import nodes

from yobine.reports.language import FOLDER, japanese
from yobine.reports.pages import environment
from yobine_conformance.account.files import NOTICES, read_clauses
from yobine_conformance.certifying import verdict
from yobine_conformance.rule_names import RULES_BY_ID
from yobine_spec.protocol.capabilities import CAPABILITIES
from yobine_spec.rulebook.files import BUILTIN, read_sources


def table(*names):
    tables = [tomllib.loads((FOLDER / f"ja/{name}.toml").read_text("utf-8")) for name in names]
    return {key: text for one in tables for key, text in one.items()}


def said_in_python():
    for file in FOLDER.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            match node:
                case ast.Call(ast.Name("say"), [ast.Constant(text)]):
                    yield text


def said_in_templates():
    pages = environment()
    for name in pages.list_templates(extensions=["html"]):
        for call in pages.parse(pages.loader.get_source(pages, name)[0]).find_all(nodes.Call):
            if getattr(call.node, "name", "") == "say" and isinstance(call.args[0], nodes.Const):
                yield call.args[0].value


def test_the_reports_own_words():
    titles = (capability.title for capability in CAPABILITIES.values())
    assert table("page", "messages").keys() == {*said_in_python(), *said_in_templates(), *titles}


def test_every_rule():
    assert table("rules").keys() == {rule.statement for rule in RULES_BY_ID.values()}


def test_every_clause_that_has_rules():
    clauses = (clause for notice in NOTICES for clause in read_clauses(notice))
    assert table("clauses").keys() == {clause.says for clause in clauses if clause.rules}


def test_every_assumption(rulebook):
    behind = (basis.provenance for era in rulebook.eras() for basis in era.rules.basis)
    assert table("assumptions").keys() == {p.note for p in behind if p.evidence == "reading"}


def test_the_publisher_of_every_notice():
    sources = read_sources(BUILTIN)
    assert table("publishers").keys() <= {source.publisher for source in sources.values()}
    assert not [notice for notice in NOTICES if japanese(sources[notice].publisher).isascii()]


def test_every_reason_why_a_capability_is_unchecked():
    from yobine import Fix

    tree = ast.parse(Path(verdict.__file__).read_text("utf-8"))
    (why,) = (node for node in tree.body if getattr(node, "name", "") == "_why_not_checked")
    returned = [node.value for node in ast.walk(why) if isinstance(node, ast.Return)]
    starts = [getattr(value, "values", [value])[0].value.removesuffix(" at ") for value in returned]
    starts += Fix("127.0.0.1:1").blind_spots.notes.values()
    notes = table("unchecked")
    assert [start for start in starts if not any(note.startswith(start) for note in notes)] == []
    assert [note for note in notes if not note.startswith(tuple(starts))] == []


@pytest.mark.parametrize("name", sorted(file.stem for file in FOLDER.glob("ja/*.toml")))
def test_a_translation_is_japanese_and_keeps_what_is_filled_in(name):
    def fields(text):
        return sorted(part[1:3] for part in Formatter().parse(text) if part[1])

    for english, text in table(name).items():
        assert (fields(text), japanese(english)) == (fields(english), text)
        assert not text.isascii()
