"""Certifying an engine in this process, which is far quicker than starting one."""

from datetime import date

from yobine_conformance.certifying.certifier import certify
from yobine_conformance.certifying.plan import Plan


class InProcess:
    def __init__(self, engine, log):
        self.engine, self.log = engine, log

    def exchange(self, request):
        self.log.append(request)
        return self.engine.answer(request).encode()

    def last_words(self):
        return ()

    def close(self):
        pass


def certified(make_engine, *only, venue="tokyo", day="2024-11-05", log=None, **options):
    plan = Plan(("engine",), venue, date.fromisoformat(day), only=only, **options)
    return certify(plan, connect=lambda: InProcess(make_engine(), [] if log is None else log))
