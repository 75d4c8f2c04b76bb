"""Drawing scripts from a Hypothesis strategy, the same ones for the same seed.

Hypothesis only generates. Failures are shrunk as scripts, like those of the named cases, which
takes far fewer runs of a slow engine than shrinking the draws behind them.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from random import Random
from tempfile import TemporaryDirectory

import hypothesis
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.strategies import SearchStrategy

from yobine_conformance.judging.trial import Script

EXAMPLES = 30


def sample(scripts: SearchStrategy[Script], seed: str) -> list[Script]:
    drawn: dict[Script, None] = {}

    # Every setting that matters is given, since a profile or a CI variable changes the defaults.
    @hypothesis.settings(
        max_examples=EXAMPLES,
        phases=[hypothesis.Phase.generate],
        backend="hypothesis",
        database=None,
        deadline=None,
        derandomize=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.seed(Random(seed).getrandbits(64))
    @hypothesis.given(scripts)
    def keep(script: Script) -> None:
        drawn[script] = None

    with _scratch_home():
        keep()
    return list(drawn)


@contextmanager
def _scratch_home() -> Iterator[None]:
    """Keep Hypothesis from leaving a folder in the user's working directory."""
    with TemporaryDirectory(prefix="yobine-") as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)
