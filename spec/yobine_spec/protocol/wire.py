"""What every request and every event has in common on the wire."""

from typing import Final

from msgspec import Struct

GENERAL: Final = "general"


class Operation(Struct, frozen=True, tag_field="op", omit_defaults=True):
    @property
    def op(self) -> str:
        return str(self.__struct_config__.tag)


class Happening(Struct, frozen=True, gc=False, tag_field="event", omit_defaults=True):
    @property
    def event(self) -> str:
        return str(self.__struct_config__.tag)
