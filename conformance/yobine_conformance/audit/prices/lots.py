"""The check on trading units (売買単位)."""

from math import gcd

from msgspec.structs import replace

from yobine_conformance.audit.prices.subject import Place, Subject
from yobine_conformance.audit.prices.suspects import Suspects
from yobine_conformance.audit.report import Check
from yobine_conformance.audit.tally import Tally
from yobine_spec.orders import in_whole_lots
from yobine_spec.units import Quantity

_NO_QUANTITY = "Quantities that cannot be read are not checked", "the number of shares"
_NO_LOT = "The trading unit (売買単位) is not in the file", "the lot: give --lot"


class LotCheck:
    def __init__(self, subject: Subject, tally: Tally, lot: Quantity | None) -> None:
        self._subject, self._tally, self._lot = subject, tally, lot
        self._odd = Suspects(tally, Check.LOT)
        self._rows = self._common_divisor = 0

    def add(self, place: Place, qty: Quantity | None) -> None:
        if qty is None:
            self._tally.applied[Check.LOT] += 1
            self._tally.once(self._subject.finding(Check.LOT, in_whole_lots, place, *_NO_QUANTITY))
            return
        self._rows += 1
        self._common_divisor = gcd(self._common_divisor, qty)
        if self._lot and not in_whole_lots(self._lot, qty):
            message = f"A quantity of {qty:,}, when the lot is {self._lot:,}"
            self._odd.add(self._subject.finding(Check.LOT, in_whole_lots, place, message))

    def finish(self, first: Place, last_line: int) -> None:
        self._tally.applied[Check.LOT] += self._rows
        if self._lot and self._odd.are_common(self._rows):
            why = f"Most quantities are not in lots of {self._lot:,}, so the issue may have another"
            self._odd.excuse(why, f"the lot: each is a multiple of {self._common_divisor:,}")
        elif self._lot:
            self._odd.accuse()
        elif self._rows:
            unknown = self._subject.finding(Check.LOT, in_whole_lots, first, *_NO_LOT)
            self._tally.once(replace(unknown, rows=self._rows, last_line=last_line))
