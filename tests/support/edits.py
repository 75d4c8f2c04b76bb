"""Rulebooks that are edited in memory, and the gate run on them without the conformance cases."""

import re
from datetime import date
from decimal import Decimal
from pathlib import Path

from yobine_proofs.gate.edit import Edit
from yobine_proofs.gate.gatekeeper import Terms, gate
from yobine_proofs.gate.results import CaseChanges
from yobine_proofs.workers import Workers
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.rulebook.folder import Folder

TICKS, LIMITS = "ticks/general-2010.csv", "limits/2010.csv"
SAPPORO = "venues/sapporo.toml"


def built_in(*venues):
    """With these venues alone, if any are named."""
    files = load_rulebook().files
    kept = (n for n in files if not (venues and n.startswith("venues/")) or n[7:-5] in venues)
    return Folder(Path("rules"), {name: files[name] for name in kept})


def changed(folder, name, old, new):
    """With no old text, the new is appended."""
    text = folder.texts.get(name, "")
    assert old in text
    return folder._replace(
        texts={**folder.texts, name: text.replace(old, new, 1) if old else text + new}
    )


def folder_with(ticks, limits):
    """Sapporo, with one pair of tables throughout. Their rows are in hundredths of a yen."""

    def as_csv(header, rows):
        cells = ([str(Decimal(cell) / 100) if cell else "" for cell in row] for row in rows)
        return "\n".join([header, *map(",".join, cells), ""])

    texts = dict(built_in("sapporo").texts)
    venue = re.sub(
        r'"limits/.*"', f'"{LIMITS}"', re.sub(r'"ticks/.*"', f'"{TICKS}"', texts[SAPPORO])
    )
    tables = {TICKS: as_csv("up_to,tick", ticks), LIMITS: as_csv("below,width,step", limits)}
    return Folder(Path("rules"), texts | tables | {SAPPORO: venue})


def judged(old, new, today=date(2026, 1, 5), **terms):
    return gate(Edit(old, new), Terms(today, **terms), Workers(), no_cases)


def no_cases(old, was, new, now):
    return CaseChanges(was, now)
