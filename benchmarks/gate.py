"""Wall-clock time of gating an edit to one cell of the built-in rulebook, from a cold process."""

from functools import partial
from pathlib import Path
from shutil import copytree
from tempfile import TemporaryDirectory

from timing import report, seconds_of

from yobine_spec.rulebook.files import BUILTIN

# The limits of 2010 are paired with five tick tables, so an edit to them reproves the most.
EDITS = {
    "a step of 2010": ("limits/2010.csv", "5000,700,70", "5000,700,80", 0),
    "a width of 2010, refuted": ("limits/2010.csv", "5000,700,70", "5000,701,70", 1),
    "a step before 2010": ("limits/pre-2010.csv", "5000,500,50", "5000,500,60", 0),
    "a general tick": ("ticks/general-2010.csv", "5000,5", "5000,10", 0),
    "a general tick, refuted": ("ticks/general-2010.csv", "5000,5", "5000,7", 1),
    "a fine tick": ("ticks/fine-2015.csv", "3000,0.5", "3000,1", 0),
    "a closing time": ("venues/tokyo.toml", "15:30:00", "16:00:00", 0),
}


def main() -> None:
    print("Gating an edit to one cell")
    for name, (file, old, new, status) in EDITS.items():
        with TemporaryDirectory() as scratch:
            edited = copytree(BUILTIN, Path(scratch, "rules")) / file
            edited.write_text(edited.read_text("utf-8").replace(old, new, 1), "utf-8")
            gate = ["gate", str(BUILTIN), str(Path(scratch, "rules"))]
            report(name, partial(seconds_of, gate, status=status), runs=3, most=5)


if __name__ == "__main__":
    main()
