"""A replay, for the terminal."""

from collections.abc import Iterable

from yobine.reports.ladder import ladder_lines
from yobine.reports.message_text import event_text, item_texts, reply_texts, request_text
from yobine.terminal import Line, Lines, Tone, rulebook_line
from yobine_conformance.replay import Board, Played, Ruled
from yobine_spec.registry import BY_ID
from yobine_spec.units import parse_time

_TONES: dict[str, Tone] = {"trade": "green", "quote": "yellow", "rejected": "red"}


def replay_lines(
    rulebook: str, requests: Iterable[Played], depth: int, *, every_ladder: bool
) -> Lines:
    ids: dict[str, None] = {}
    drawn = latest = None
    for played in requests:
        yield from _request(played)
        ids |= dict.fromkeys((*played.rules, *played.readings))
        latest = played.board or latest
        if every_ladder and latest and latest != drawn:
            yield from _ladder(drawn := latest, depth)
    if latest and latest != drawn:
        yield from _ladder(latest, depth)
    for rule in map(BY_ID.__getitem__, ids):
        yield f"{rule.id} ({rule.evidence}): {rule.statement}"
        yield from (f"  {source}" for source in rule.sources[:1])
    yield rulebook_line(rulebook)


def _request(played: Played) -> Lines:
    request = played.request
    time = getattr(request, "time", None) or ""
    yield f"{played.line:>4}  {time:<8}  {request.op} {request_text(request, in_full=True)}"
    yield from (f"{'':<18}{text}" for text in item_texts(request))
    if played.answer:
        rules = f"  [{', '.join(played.rules)}]" if played.rules else ""
        yield f"{'':<18}{'; '.join(reply_texts(played.answer))}{rules}"
    # Once a timer has fired on the way to the request, every event says when it fell.
    timed = any(
        ruled.time and parse_time(ruled.time) != parse_time(time) for ruled in played.events
    )
    yield from (_event(ruled, timed) for ruled in played.events)
    if played.readings:
        yield f"{'':<18}may depend on a reading: {', '.join(played.readings)}"


def _event(ruled: Ruled, timed: bool) -> Line:
    text = event_text(ruled.event) if ruled.event else f"({ruled.note})"
    tone = _TONES.get(ruled.event.event) if ruled.event else None
    time = ruled.time if timed else ""
    return Line(f"{'':<6}{time:<8}    {text:<44}  [{', '.join(ruled.rules)}]", tone)


def _ladder(board: Board, depth: int) -> Lines:
    yield ""
    yield from (f"{'':<18}{line}" for line in ladder_lines(board, depth))
    yield ""
