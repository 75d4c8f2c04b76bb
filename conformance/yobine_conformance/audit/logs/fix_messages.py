"""A logged FIX message's fields, and its times."""

import datetime
import re
from functools import lru_cache

from yobine_conformance.audit.files.moments import parse_moment
from yobine_spec.errors import BadInput, quoted
from yobine_spec.units import show_time

Fields = dict[str, str]
"""By the tag's number, as it is written."""

_OPENING = re.compile(r"8=FIXT?\.\d\.\d(?:SP\d)?(\x01|\^A|<SOH>| ?[|;] ?)")
_FIELD = re.compile("\x01([0-9]+)=([^\x01]*)")


def fields_of(line: str) -> Fields | None:
    """None for a line that is no message, such as a session's own remarks.

    BodyLength and CheckSum are not verified: logs swap the separator and mask fields.
    """
    if not (opening := _OPENING.search(line)):
        if "=FIX" in line or "35=" in line:
            raise BadInput("a FIX message with no BeginString")
        return None
    body = line[opening.start(1) :].replace(opening[1], "\x01")
    fields = dict(_FIELD.findall(body))
    if len(fields.get("10", "").strip()) < 3:
        raise BadInput("a FIX message that stops before its CheckSum")
    if "8" in fields:
        raise BadInput("two FIX messages on one line")
    return fields


def in_japan(stamp: str) -> tuple[datetime.date, str]:
    """FIX stamps in UTC."""
    whole, _, fraction = stamp.partition(".")
    date, clock = _in_japan(whole)
    if fraction and not (fraction.isascii() and fraction.isdigit()):
        raise BadInput(f"{quoted(stamp)} is not a UTC timestamp")
    return date, f"{clock}.{fraction[:6]:0<6}"


def whole_number(text: str) -> int:
    digits, _, fraction = text.partition(".")
    if not (digits.isascii() and digits.isdigit() and len(digits) < 19) or fraction.strip("0"):
        raise BadInput(f"{quoted(text)} is not a whole number")
    return int(digits)


@lru_cache(maxsize=4_096)
def _in_japan(whole: str) -> tuple[datetime.date, str]:
    date, time, _ = (
        parse_moment(f"{whole}Z") if re.fullmatch(r"\d{8}-[\d:]{8}", whole) else (None, None, 0)
    )
    if date is None or time is None:
        raise BadInput(f"{quoted(whole)} is not a UTC timestamp, as in 20260105-00:00:00")
    return date, show_time(time)
