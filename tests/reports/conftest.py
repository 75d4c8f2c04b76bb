from functools import cache, partial

import pytest

from support.links import certified
from support.naive import Naive
from yobine_conformance.links.link import EngineFault

HOSTILE = "<script>alert(1)</script>]]>&\x00\x1b[2J\u202e\ufffe"
QUEUE, PRICE = "matching/earlier-first", "matching/trade-is-at-the-resting-price"
run = partial(certified, venue="fukuoka", day="2010-01-05")


class Hostile(Naive):
    def hello(self, request):
        return {"name": HOSTILE, "version": HOSTILE, "capabilities": ["matching", HOSTILE]}

    def order(self, request):
        return {"error": {"code": HOSTILE, "message": HOSTILE}}


class Dies(Naive):
    def order(self, request):
        raise EngineFault("exited", "the engine exited with status 3 without replying")


def with_last_words(engine, words):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("support.links.InProcess.last_words", lambda self: words)
        return run(engine, "tick/general/1", PRICE)


@pytest.fixture(scope="session")
def certificate(tmp_path_factory):
    """By name: one of each verdict, and of each thing that a report must show."""
    known = tmp_path_factory.mktemp("known") / "known.txt"
    known.write_text("priority.time\n")
    stale = known.with_name("stale.txt")
    stale.write_text(f"{PRICE}\nnonesuch\n")
    lifo, ask = partial(Naive, "newest_first"), partial(Naive, "trades_at_the_ask")
    runs = {
        "conforms": lambda: run(partial(Naive, capabilities=["tick", "halts"])),
        "partial": lambda: run(Naive, PRICE),
        "fails": lambda: run(partial(ask, "stale_steps"), PRICE, "band/*/499", "band/*/200"),
        "known": lambda: run(lifo, QUEUE, known_failures=str(known)),
        "objected": lambda: run(Naive, PRICE, known_failures=str(stale), required=("halts",)),
        "differs": lambda: run(
            partial(Naive, "allows_increase"), "amend/increase-*", "order_checks/two-*"
        ),
        "dies": lambda: with_last_words(Dies, ("KeyError: 'book'", HOSTILE)),
        "hostile": lambda: run(Hostile, PRICE),
    }
    return cache(lambda name: runs[name]())
