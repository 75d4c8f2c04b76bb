"""Where and when something is in force, in words."""

from collections.abc import Iterable, Iterator

from yobine_proofs.results import Span


def spans_in_words(spans: Iterable[Span]) -> Iterator[str]:
    days: dict[str, dict[str, list[str]]] = {}
    for span in sorted(spans, key=lambda span: (span.first_day, span.last_day)):
        kinds = days.setdefault(f"{span.first_day} to {span.last_day}", {})
        kinds.setdefault(span.tick_table or "", []).append(span.venue)
    for when, kinds in days.items():
        for kind, venues in kinds.items():
            yield f"{when}: {', '.join(venues)}{f' ({kind})' if kind else ''}"
