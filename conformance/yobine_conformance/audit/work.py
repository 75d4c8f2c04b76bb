"""Running one shard, wherever that is."""

import gc
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from yobine_conformance.audit.job import Job
from yobine_conformance.audit.logs.log_file import audit_log
from yobine_conformance.audit.prices.daily_file import audit_daily_prices
from yobine_conformance.audit.prices.sales_file import audit_time_and_sales
from yobine_conformance.audit.report import Content
from yobine_conformance.audit.shard import Shard
from yobine_conformance.audit.tally import Tally
from yobine_spec.errors import YobineError
from yobine_spec.rulebook.model import Rulebook

Outcome = Tally | YobineError

_AUDITS: Mapping[Content, Callable[[Job], None]] = {
    Content.DAILY_PRICES: audit_daily_prices,
    Content.TIME_AND_SALES: audit_time_and_sales,
    Content.ORDER_LOG: audit_log,
}


def run(shard: Shard, rulebook: Rulebook) -> Outcome:
    """An error is handed back, since one bad file must not cost the others their results."""
    try:
        job = Job(shard, rulebook)
        with _collecting_seldom():
            _AUDITS[shard.layout.content](job)
    except YobineError as error:
        return error
    tally, text = job.tally, job.text
    # A worker on another machine may have an older copy at the same path.
    if text.size != shard.size:
        return shard.changed_meanwhile()
    tally.cut_short, tally.fingerprint = text.cut_short or tally.cut_short, text.fingerprint
    return tally


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """The books are large and hold no cycles, and the collector would keep going over them."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
