"""An engine that takes orders by FIX, and what its user says of it, since FIX has no hello."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field

from yobine_conformance.links.connection import Connection, host_and_port
from yobine_conformance.links.fix.codec import Codec, load_simplefix
from yobine_conformance.links.fix.order_entry import OrderEntry
from yobine_conformance.links.fix.session import Session
from yobine_conformance.links.fix.tags import Tag
from yobine_conformance.links.link import Link
from yobine_conformance.links.remote import BlindSpots
from yobine_spec.errors import BadInput, NotCovered, quoted
from yobine_spec.protocol.commands import Start
from yobine_spec.protocol.messages import Greeting

_VERSIONS = "4.2", "4.4"
_CAPABILITIES = "matching", "market_orders", "amend", "order_checks"
_MOST_SECONDS_TO_SETTLE = 60
_VALUE = re.compile(r"[ -~]+")
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_TERMS = "n", "base", "lot", "tick_table", "last"
_OURS = set(Tag) - {Tag.ACCOUNT, Tag.HANDL_INST, Tag.TEXT}

_BLIND_SPOTS = BlindSpots(
    cases=(
        "matching/start-forgets-the-book",
        "matching/earlier-first-by-a-microsecond",
        "matching/earlier-first-within-one-timestamp",
    ),
    reasons=True,
    reply_ends=True,
    notes={
        "matching": "not checked over FIX: the reset of a book, orders at set times, entry flags",
        "order_checks": "not checked over FIX: the reason for a refusal",
    },
)


@dataclass(frozen=True)
class Fix:
    """A FIX acceptor at `HOST:PORT`, in continuous trading, that takes any new symbol."""

    endpoint: str
    _: KW_ONLY
    version: str = "4.4"
    sender: str = "YOBINE"
    target: str = "ENGINE"
    capabilities: Sequence[str] = ("matching",)
    symbol: str = "Y{n}"
    tags: Mapping[int, str] = field(default_factory=dict)
    """Added to each order, cancel and replacement."""
    settle: float = 0
    """Seconds to go on listening after each barrier."""

    def __post_init__(self) -> None:
        host_and_port(self.endpoint)
        if self.version not in _VERSIONS:
            raise NotCovered(f"the FIX version is 4.2 or 4.4, not {quoted(self.version)}")
        if not 0 <= self.settle <= _MOST_SECONDS_TO_SETTLE:
            raise BadInput(f"the time to settle is from 0 to {_MOST_SECONDS_TO_SETTLE} seconds")
        self._check_fields()
        self._check_capabilities()
        self._check_symbol()
        load_simplefix()

    @property
    def address(self) -> str:
        return f"fix://{self.endpoint}"

    @property
    def words(self) -> tuple[str, ...]:
        words = ["--fix", self.endpoint, "--claim", ",".join(self.capabilities)]
        for name in ("version", "sender", "target", "symbol", "settle"):
            if (value := getattr(self, name)) != getattr(Fix, name):
                words += [f"--fix-{name}", str(value)]
        for tag, value in self.tags.items():
            words += ["--fix-tag", f"{tag}={value}"]
        return tuple(words)

    @property
    def blind_spots(self) -> BlindSpots:
        return _BLIND_SPOTS

    def connect(self, timeout: float) -> Link:
        connection = Connection(self.endpoint, timeout)
        return OrderEntry(
            Session(connection, Codec(self.version), self.sender, self.target),
            greeting=Greeting(f"{self.target} by FIX {self.version}", "", tuple(self.capabilities)),
            symbol_for=self._symbol_for,
            extra_fields=self.tags,
            settle=self.settle,
            timeout=timeout,
        )

    def _symbol_for(self, start: Start, serial: str) -> str:
        last = start.last or start.base
        values = serial, f"{start.base:f}", str(start.lot), start.tick_table, f"{last:f}"
        return _PLACEHOLDER.sub(lambda name: values[_TERMS.index(name[1])], self.symbol)

    def _check_fields(self) -> None:
        for value in (self.sender, self.target, self.symbol, *self.tags.values()):
            if not (isinstance(value, str) and _VALUE.fullmatch(value)):
                raise BadInput(f"{quoted(value)} cannot be a FIX value: use printable ASCII")
        for tag in self.tags:
            if not (isinstance(tag, int) and tag > 0):
                raise BadInput(f"{quoted(tag)} is not the number of a FIX tag")
            if tag in _OURS:
                raise BadInput(f"tag {tag} cannot be set: the cases and the session depend on it")

    def _check_capabilities(self) -> None:
        if isinstance(self.capabilities, str) or not self.capabilities:
            raise BadInput("the capabilities are a list of at least one name")
        for name in self.capabilities:
            if name not in _CAPABILITIES:
                can = ", ".join(_CAPABILITIES)
                raise NotCovered(f"{quoted(name)} cannot be checked over FIX; these can: {can}")

    def _check_symbol(self) -> None:
        used = set(_PLACEHOLDER.findall(self.symbol))
        if unknown := sorted(used - set(_TERMS)):
            known = ", ".join(f"{{{name}}}" for name in _TERMS)
            raise BadInput(f"a symbol has no term called {quoted(unknown[0])}: there are {known}")
        if "n" not in used:
            raise BadInput("the symbol needs {n} in it, which makes it new for each case")
        if "order_checks" in self.capabilities and not used >= {"base", "lot", "tick_table"}:
            raise BadInput(
                "order_checks needs the engine to know each issue's terms, so put them in the"
                " symbol: --fix-symbol '{n}_{base}_{lot}_{tick_table}'"
            )
