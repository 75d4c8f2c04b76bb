"""The encoder against native execution: every function of the spec, and every construct."""

import functools
import itertools
import re
from enum import Enum

import pytest
import z3
from msgspec import Struct, field
from msgspec.structs import replace

from mutants.functions import defined_in, in_rule_modules
from support.arguments import arguments_for
from yobine_proofs.encoder.functions import encode
from yobine_proofs.encoder.logic import negated
from yobine_proofs.encoder.source import OutsideSubset
from yobine_proofs.encoder.terms import tell
from yobine_proofs.encoder.unbounded import OpenFunction
from yobine_proofs.encoder.unknowns import Unknowns, concrete
from yobine_proofs.encoder.values import Record, equal
from yobine_proofs.signatures import parameters_of
from yobine_spec import ratios, transitions
from yobine_spec.orders import Order, Side
from yobine_spec.registry import RULES
from yobine_spec.rulebook.files import load_rulebook
from yobine_spec.tables import LimitTable, TickTable
from yobine_spec.units import Price

SPEC = [
    *in_rule_modules(),
    *defined_in(transitions),
    *(ratios.plus, ratios.minus, ratios.times, ratios.over),
]
PAIRINGS = dict.fromkeys((era.rules.ticks, era.rules.limits) for era in load_rulebook().eras())


def first_id(result):
    term = next(iter(result.fields.values())) if isinstance(result, Record) else result
    return int(re.search(r"!(\d+)", str(term))[1])


class Twin:
    """A function encoded once over open arguments, to be compared at any values of them."""

    def __init__(self, function, tables=()):
        unknowns, self.function = Unknowns(), function
        by_type = {type(table): table for table in tables}
        parameters = parameters_of(function)
        self.tables = {name: by_type[hint] for name, hint in parameters.items() if hint in by_type}
        self.hints = {name: hint for name, hint in parameters.items() if name not in self.tables}
        self.open = {name: unknowns.declare(name, hint) for name, hint in self.hints.items()}
        self.encoding = encode(function, self.open | self.tables)
        self.goes_wrong = self.encoding.goes_wrong
        self.solver = z3.Solver()
        self.solver.add(*unknowns.domain, *self.encoding.facts)
        self.ids = {}

    def place(self, result):
        if id(result) not in self.ids:  # printing a term is slow
            self.ids[id(result)] = first_id(result)
        return self.ids[id(result)]

    def pin(self, unknown, value):
        """Fixes an argument, and gives the calls of any functions in it."""
        if isinstance(unknown, OpenFunction):
            return [(self.place(result), point, result, value) for point, result in unknown.calls]
        if isinstance(unknown, Record):
            parts = (self.pin(part, getattr(value, name)) for name, part in unknown.fields.items())
            return [call for calls in parts for call in calls]
        tell(self.solver, equal(unknown, value))
        return []

    def check(self, arguments):
        self.solver.push()
        calls = [call for name in arguments for call in self.pin(self.open[name], arguments[name])]
        # A function's argument may be another's result, so they are fixed in the order declared.
        for _, point, result, function in sorted(calls, key=lambda call: call[0]):
            assert self.solver.check() == z3.sat
            tell(self.solver, equal(result, function(concrete(point, self.solver.model()))))
        assert self.solver.check() == z3.sat
        model = self.solver.model()
        possible = self.encoding.hazards if concrete(self.goes_wrong, model) else ()
        hazards = [hazard.what for hazard in possible if concrete(hazard.when, model)]
        try:
            native = self.function(**arguments, **self.tables)
        except (ValueError, ZeroDivisionError, TypeError, AttributeError):
            assert hazards, f"Python raises for {arguments}, and the encoding sees no hazard"
        else:
            # The one hazard that Python survives, and that a proof must therefore rule out.
            assert all("divisor" in hazard for hazard in hazards), arguments
            if not hazards:
                assert repr(concrete(self.encoding.value, model)) == repr(native), arguments
                tell(self.solver, negated(equal(self.encoding.value, native)))
                assert self.solver.check() == z3.unsat, f"a second value for {arguments}"
        self.solver.pop()


def twins_of(function):
    used = {TickTable, LimitTable} & set(parameters_of(function).values())
    choices = dict.fromkeys(tuple(t for t in pair if type(t) in used) for pair in PAIRINGS)
    return [(Twin(function, tables), tables) for tables in choices]


def near_edges(tables):
    edges = {0, 100, *(edge for table in tables for edge in table.edges)}
    return sorted(edge + offset for edge in edges for offset in (-1, 0, 1))


def test_every_rule_is_among_the_functions_compared():
    assert set(RULES) < set(SPEC)


@pytest.mark.parametrize("function", SPEC, ids=lambda function: function.__name__)
def test_agrees_with_python_on_generated_inputs(function):
    twins = twins_of(function)
    for twin, tables in twins:
        for arguments in arguments_for(twin.hints, near_edges(tables), max(25, 75 // len(twins))):
            twin.check(arguments)


OF_ONE_PRICE = [
    function
    for function in SPEC
    if set(parameters_of(function).values()) - {TickTable, LimitTable, int} == {Price}
]


@pytest.mark.parametrize("function", OF_ONE_PRICE, ids=lambda function: function.__name__)
def test_agrees_with_python_at_every_table_edge(function):
    for twin, tables in twins_of(function):
        for price in near_edges(tables):
            twin.check({name: price if hint == Price else 2 for name, hint in twin.hints.items()})


class Colour(Enum):
    RED = 1
    GREEN = 2


class Pair(Struct, frozen=True):
    low: int
    high: int = 7


def divides(a: int, b: int):
    return a // b, a % b, -a // 3, -a % 3, 7 // b


def divides_by_a_choice(a: int, b: int):
    divisor = 3 if b > 0 else (2 if b < 0 else 0)
    return a // divisor, a % divisor, 7 % divisor, divisor * a, divisor * divisor


def guards_its_division(a: int, b: int):
    return (b > 0 and a % b == 0, b <= 0 or a // b > 0, a // b if b > 0 else 0, 0 < b < 5 // b)


def branches_and_rejoins(a: int, b: int):
    total = 0
    for step in (1, 2, 3):
        if a > step:
            total += step
        elif b == step:
            return -total
        else:
            a, b = b, a
    return total + a


def calls_a_partial(a: int, b: int):
    by_a = functools.partial(divides, a)
    return by_a(b), functools.partial(compares_tuples)(a, b)


def compares_tuples(a: int, b: int):
    return (a, b) < (b, 1), (a, b) >= (0, 0), (a, b) != (1, 1), min((a, 1), (b, 0))[1]


def uses_builtins(a: int, b: int):
    step = 5
    both = (a, b)
    folded = sum(step > 0 for step in both), all(x > 0 for x in both), any((a > 0, b > 0))
    return abs(a), max(a, b, 1), min(both), len(both), folded, step


def makes_optional_records(a: int, b: int):
    pair = None if a == 0 else Pair(a) if b > 0 else Pair(high=a, low=b)
    return pair, pair == Pair(1, 7), pair is not None and pair.high > 0


def replaces_fields(a: int, b: int):
    return replace(Pair(a), high=b), replace(None if a == 0 else Pair(a, b), low=1)


def uses_none_unguarded(a: int, b: int):
    return (None if a == 0 else a) + b


def picks_members(a: int, b: int):
    colour = Colour.RED if a < b else Colour.GREEN
    return colour, colour is Colour.RED, colour != Colour.GREEN


CONSTRUCTS = [
    *(divides, divides_by_a_choice, guards_its_division, branches_and_rejoins, compares_tuples),
    *(uses_builtins, makes_optional_records, uses_none_unguarded, picks_members, replaces_fields),
    calls_a_partial,
]


@pytest.mark.parametrize("function", CONSTRUCTS, ids=lambda function: function.__name__)
def test_each_construct_agrees_with_python(function):
    twin = Twin(function)
    for a, b in itertools.product(range(-4, 5), repeat=2):
        twin.check({"a": a, "b": b})


@pytest.mark.parametrize(("function", "unsafe"), [(guards_its_division, False), (divides, True)])
def test_a_hazard_arises_only_where_python_would_reach_it(function, unsafe):
    twin = Twin(function)
    assert (twin.solver.check(z3.Or(twin.encoding.goes_wrong)) == z3.sat) == unsafe


HALF, ROWS = 0.5, [1, 2]


class Mutable(Struct):
    low: int


class Hooked(Struct, frozen=True):
    low: int

    def __post_init__(self):
        raise ValueError


class Agreeable:
    __slots__ = ()

    def __eq__(self, other):
        return True


class Mixed(Agreeable, Struct, frozen=True):
    low: int


class Vague(Agreeable, Enum):
    ONE = 1


class Computed(Struct, frozen=True):
    low: int | None = field(default_factory=lambda: None)


@functools.cache
def cached(a):
    return a


@functools.wraps(divides)
def wrapped(*arguments):
    return 0


OUTSIDE = {
    "while a > 0: a -= 1": "While",
    "b = a / 2": "Div",
    "b = a ** 2": "Pow",
    "b = a * 0.5": "0.5 is not an integer",
    "b = a * HALF": "float is used as an integer",
    "b = [a]": "List",
    "b = sum(ROWS)": "only a tuple",
    "b = a in (1, 2)": "In is outside",
    "b = 1 if a else 2": "compare it explicitly",
    "b = a or 1": "compare it explicitly",
    "b = a is a": "`is` compares only",
    "b = (1, 2)[a]": "index must be a constant",
    "b = round(a)": "round is not a plain function",
    "b = cached(a)": "cached is not a plain function",
    "b = Mutable(a)": "not a plain function or frozen record",
    "b = Hooked(a)": "not a plain function or frozen record",
    "b = Mixed(a)": "not a plain function or frozen record",
    "b = Computed()": "not a plain function or frozen record",
    "b = Vague.ONE": "ONE is not a field",
    "b = Pair(a, 1, 2)": "too many positional",
    "b = replace(Pair(a), middle=1)": "some of its fields",
    "b = Pair(a).middle": "middle is not a field",
    "b = Side.BUY == Colour.RED": "not of one encodable type",
    "b = Order(Side.BUY, a, 1, 1) < Order(Side.BUY, 1, 1, 1)": "used as an integer",
    "b = claim(a - 1)": "recursive",
    "b = later; later = 1": "later is not assigned",
    "print(a)": "only bare calls",
    "assert a > 0": "Assert",
}


@pytest.mark.parametrize(("statement", "cause"), OUTSIDE.items())
def test_what_cannot_be_encoded_exactly_is_refused_by_file_and_line(tmp_path, statement, cause):
    file = tmp_path / "claims.py"
    file.write_text(f"\n\ndef claim(a):\n    c = 1\n    {statement}\n    return True\n")
    scope = {**globals(), "Order": Order, "Side": Side, "__name__": "claims"}
    exec(compile(file.read_text(), str(file), "exec"), scope)
    with pytest.raises(OutsideSubset, match=rf"claims\.py:5: .*{cause}"):
        encode(scope["claim"], {"a": z3.Int("a")})


def test_a_wrapper_is_not_mistaken_for_the_function_it_wraps():
    with pytest.raises(OutsideSubset, match=r"\*args"):
        encode(wrapped, {"a": z3.Int("a"), "b": 1})
