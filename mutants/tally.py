"""The figure, and whatever about it is not accounted for."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from msgspec import Struct, toml

from mutants.mutant import Fate, Kind, Mutant, Result


class _Reason(Struct, frozen=True, forbid_unknown_fields=True):
    why: str
    mutants: tuple[str, ...]


def listed() -> dict[str, str]:
    """The name of the reason for each survivor."""
    text = Path(__file__).with_name("survivors.toml").read_bytes()
    reasons = toml.decode(text, type=dict[str, _Reason])
    return {id: name for name, reason in reasons.items() for id in reason.mutants}


def table(results: Mapping[Mutant, Result]) -> Iterator[str]:
    yield f"{'':<10}{'mutants':>9}" + "".join(f"{fate:>12}" for fate in Fate)
    for kind in Kind:
        fates = Counter(result.fate for result in results.values() if result.kind is kind)
        yield f"{kind:<10}{fates.total():>9,}" + "".join(f"{fates[fate]:>12,}" for fate in Fate)


def complaints(results: Mapping[Mutant, Result], every: Sequence[Mutant]) -> Iterator[str]:
    reasons = listed()
    for id in sorted(reasons.keys() - {mutant.id for mutant in every}):
        yield f"listed, but there is no such mutant: {id}"
    for mutant, result in results.items():
        # To pass on a reading may be right, but only a person can say so.
        passes = result.fate in (Fate.APART, Fate.SURVIVED)
        if mutant.kind is Kind.HARMLESS:
            if result.fate is not Fate.APART:
                what = "passes with no difference listed" if passes else "wrongly accused"
                yield f"{what}: {mutant.id} [{result.detail}]"
        elif passes != (mutant.id in reasons):
            what = "passes with no reason listed" if passes else f"listed, but {result.fate}"
            yield f"{what}: {mutant.id} [{result.detail}]"
