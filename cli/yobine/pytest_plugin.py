"""Runs the suite as a vendor's own tests.

Pytest loads this in every run of every project that has yobine installed. So it imports nothing
of ours, and its hooks do nothing, until a test file has called `suite`.
"""

import inspect
from collections.abc import Callable
from typing import TYPE_CHECKING, Unpack

import pytest

if TYPE_CHECKING:
    from yobine.api.arguments import Day
    from yobine.api.certify import Engine, Options
    from yobine.reports.pytest_run import Check

_CHECK = "yobine_case"
_PLANNER = "yobine_plan"


def suite(
    command: "Engine", *, venue: str, date: "Day", **options: "Unpack[Options]"
) -> Callable[..., None]:
    """A test for each case, and one for the verdict. Give it a name that starts with `test_`."""
    from yobine.api.certify import plan_for

    def test(request: pytest.FixtureRequest, yobine_case: "Check") -> None:
        from yobine.reports.pytest_run import conclude

        conclude(yobine_case, request)

    # Or a project that collects no imported tests would silently run none of these.
    if (frame := inspect.currentframe()) and frame.f_back:
        test.__module__ = frame.f_back.f_globals.get("__name__", __name__)
    # The plan is made at collection, where bad input can be shown without a traceback.
    setattr(test, _PLANNER, lambda: plan_for(command, venue=venue, date=date, **options))
    return test


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if _CHECK in metafunc.fixturenames and hasattr(metafunc.function, _PLANNER):
        from yobine.reports.pytest_run import checks_of

        checks = checks_of(getattr(metafunc.function, _PLANNER))
        metafunc.parametrize(_CHECK, checks, ids=[check.name for check in checks])


def pytest_itemcollected(item: pytest.Item) -> None:
    """Lets `-k` select a case by a rule that it tests."""
    params = item.callspec.params if hasattr(item, "callspec") else {}
    item.extra_keyword_matches.update(getattr(params.get(_CHECK), "rules", ()))
