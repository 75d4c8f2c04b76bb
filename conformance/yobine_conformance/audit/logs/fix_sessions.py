"""FIX's sequence numbers, which show what a log has twice and what it has lost."""

from collections import defaultdict

from yobine_conformance.audit import unknowns
from yobine_conformance.audit.logs.fix_messages import Fields, whole_number
from yobine_conformance.audit.logs.log import Loss
from yobine_spec.errors import BadInput

_MOST_GAPS, _MOST_FILLS = 10_000, 100_000
# A log with its heartbeats taken out has gaps all through, and they mean nothing.
_MESSAGES_TO_A_RARE_GAP = 20


class Sequences:
    def __init__(self) -> None:
        self._latest: dict[tuple[str, str], tuple[int, int]] = {}
        """For each sender and target, the last number and its line."""
        self._missed: dict[tuple[str, str], list[range]] = defaultdict(list)
        self._gaps: list[Loss] = []
        self._messages = 0
        self._fills: dict[tuple[str | None, ...], None] = {}

    @property
    def losses(self) -> list[Loss]:
        are_rare = len(self._gaps) <= min(
            _MOST_GAPS - 1, 1 + self._messages // _MESSAGES_TO_A_RARE_GAP
        )
        return self._gaps if are_rare else []

    def is_repeated(self, line: int, fields: Fields) -> bool:
        return self._has_been_sent(line, fields) or (
            "32" in fields and self._is_a_known_fill(fields)
        )

    def _has_been_sent(self, line: int, fields: Fields) -> bool:
        if "34" not in fields:
            return False
        route, number = (fields.get("49", ""), fields.get("56", "")), whole_number(fields["34"])
        last, last_line = self._latest.get(route, (number - 1, line))
        self._messages += 1
        if number <= last and fields.get("43") == "Y":
            return not any(number in missed for missed in self._missed[route])
        if number > last + 1 and len(self._gaps) < _MOST_GAPS:
            self._missed[route].append(range(last + 1, number))
            self._gaps.append(Loss(last_line + 1, line, unknowns.GAP))
        is_a_reset = fields.get("35") == "4" and "36" in fields
        self._latest[route] = whole_number(fields["36"]) - 1 if is_a_reset else number, line
        return False

    def _is_a_known_fill(self, fields: Fields) -> bool:
        key = fields.get("56"), fields.get("11"), fields.get("17")
        if not key[-1] and fields.get("97") == "Y":
            raise BadInput("a fill that may be resent, with no ExecID to know it by")
        if key in self._fills:
            return "Y" in (fields.get("97"), fields.get("43"))
        if len(self._fills) >= _MOST_FILLS:
            self._fills = dict.fromkeys(list(self._fills)[_MOST_FILLS // 2 :])
        if key[-1]:
            self._fills[key] = None
        return False
