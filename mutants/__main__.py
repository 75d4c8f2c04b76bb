"""`make mutants`. Exits 1 unless every mutant is stopped, equivalent, or listed with a reason."""

import argparse
import os
import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from random import Random

from mutants import by_hand, of_code, of_rulebook, tally
from mutants.hunt import hunt
from mutants.mutant import Kind, Mutant
from yobine_spec.rulebook.files import load_rulebook

# A harmless change is put to every script of every day, which is too slow for a sample.
_SAMPLE = {Kind.CODE: 40, Kind.FAULT: 8, Kind.CELL: 4, Kind.DATED: 2}
_BATCH = 8


def every_mutant() -> list[Mutant]:
    rulebook = load_rulebook()
    of_data = *of_rulebook.cells(rulebook), *of_rulebook.dated(rulebook)
    return [*of_code.mutants(), *by_hand.mutants(), *sorted(of_data, key=lambda one: one.days)]


def sampled(mutants: Sequence[Mutant], seed: int) -> list[Mutant]:
    """Of those that the figure counts as stopped or equivalent."""
    listed, random = tally.listed(), Random(seed)
    rest = [one for one in mutants if one.id not in listed]
    kinds = {kind: [one for one in rest if one.kind is kind] for kind in _SAMPLE}
    return [one for kind, count in _SAMPLE.items() for one in random.sample(kinds[kind], count)]


def _is_meant(mutant: Mutant, word: str) -> bool:
    return word == mutant.kind if word in set(Kind) else word in mutant.id


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m mutants", description=__doc__)
    parser.add_argument("only", nargs="*", help="a kind of mutant, or text in the ids to try")
    parser.add_argument("--sample", type=int, metavar="SEED", help="try only a seeded sample")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--verbose", action="store_true", help="print what became of each")
    options, every = parser.parse_args(), every_mutant()
    chosen = every if options.sample is None else sampled(every, options.sample)
    if options.only:
        chosen = [m for m in chosen if any(_is_meant(m, word) for word in options.only)]
    if not chosen:
        parser.error("no mutant matches")
    results = {}
    with ProcessPoolExecutor(options.jobs) as pool:
        for mutant, result in zip(chosen, pool.map(hunt, chosen, chunksize=_BATCH), strict=True):
            results[mutant] = result
            if options.verbose:
                print(result.fate, result.id, result.detail, sep="\t", flush=True)
    complaints = list(tally.complaints(results, every))
    print(*tally.table(results), *complaints, sep="\n")
    return 1 if complaints else 0


if __name__ == "__main__":
    sys.exit(main())
