"""FIX logs."""

import pytest

from support.findings import counts, skipped, untold, violations
from support.planting import FAULTS, KEPT, known_day, wrong_allocation
from support.trading import FixWriter, as_an_exchange_logs, played, random_day

DATE = "2012-06-04"
TERMS = {"base": 1000, "lot": 100, "columns": {"participant": 49}}
WHERE = {
    "skipped_queue_place": ("11=taker", "150=F"),
    "trade_outside_the_band": ("11=lifter", "150=F"),
    "wrong_allocation": ("11=small", "150=F"),
    "short_on_a_downtick": ("11=long", "35=D"),
    "missing_trade": ("11=lifter", "35=D"),
}


def log(plant=None, requests=None, **how):
    exchanges = played(requests or known_day(DATE))
    lines = list(as_an_exchange_logs(exchanges, keep=KEPT))
    rule = plant and plant(lines)[1]
    # Something later, so that the file is not seen to stop at the fault.
    later = {
        "op": "order",
        "time": "14:00:00",
        "id": "z",
        "side": "buy",
        "price": "900",
        "qty": 100,
        "participant": "A",
    }
    tail = [] if requests else [later, {"event": "accepted", "id": "z"}]
    return list(FixWriter(DATE, **how).lines([*lines, *tail])), rule


def number_of(lines, *fields):
    return next(at for at, line in enumerate(lines, 1) if {*fields} <= {*line.split("\x01")})


@pytest.mark.parametrize("plant", FAULTS)
def test_a_planted_fault_is_found_at_its_line(audit, plant):
    lines, rule = log(plant)
    assert violations(audit("".join(lines), **TERMS)) == [
        (number_of(lines, *WHERE[plant.__name__]), rule)
    ]


def is_all_replayed(report):
    return counts(report, "replay")[1:] == (0, 0) and not report.skipped


@pytest.mark.parametrize("separator", ["\x01", "|", "^A", ";"])
def test_any_separator_and_prefix(audit, separator):
    lines, _ = log(separator=separator)
    assert is_all_replayed(
        audit(
            "Session started\n" + "".join(f"20120604-00:00:01.000 : {line}" for line in lines),
            **TERMS,
        )
    )


def test_random_days(audit):
    for seed in range(4):
        requests = list(random_day(seed, DATE, plain=True, swing=10 * seed + 2))
        requests.insert(1, requests[1] | {"time": "08:10:00", "id": "early"})
        assert is_all_replayed(audit("".join(log(requests=requests)[0]), **TERMS))


def test_reports_alone_will_do(audit):
    assert is_all_replayed(audit("".join(line for line in log()[0] if "\x0135=8" in line), **TERMS))


def test_requests_may_run_ahead_of_their_reports(audit):
    assert is_all_replayed(
        audit("".join(sorted(log()[0], key=lambda line: "\x0135=8" in line)), **TERMS)
    )


def test_an_order_that_fills_at_once_needs_no_acknowledgement(audit):
    lines, _ = log()
    del lines[number_of(lines, "11=taker", "150=0") - 1]
    assert is_all_replayed(audit("".join(lines), **TERMS))


def test_a_resent_report_is_not_a_second_fill(audit):
    lines, _ = log()
    at = number_of(lines, "11=taker", "150=F")
    lines.insert(at, lines[at - 1].replace("\x0155=", "\x0143=Y\x0155="))
    assert is_all_replayed(audit("".join(lines), **TERMS))


def test_a_replacement_counts_what_has_been_filled(audit):
    def report(id, fields):
        return f"8=FIX.4.2|35=8|56=A|55=7203|11={id}|{fields}|60=20120604-01:00:00|10=000|\n"

    def trade(sell, buy):
        fills = (
            report(id, f"150=1|54={side}|31=1000|32=100") for id, side in ((sell, 2), (buy, 1))
        )
        return report(buy, "150=0|54=1|38=100|40=2|44=1000") + "".join(fills)

    # Of 300, 100 trade. Cut to 200, it has 100 left and keeps its place.
    text = "".join(report(id, "150=0|54=2|38=300|40=2|44=1000") for id in "ab") + trade("a", "x")
    text += report("a2", "150=5|41=a|54=2|38=200|40=2|44=1000") + trade("a2", "y")
    assert is_all_replayed(audit(text + trade("b", "z"), **TERMS, last=1000))
    assert len(violations(audit(text + trade("a", "z"), **TERMS, last=1000))) == 1


def test_one_participants_session_is_not_accused(audit):
    report = audit("".join(line for line in log()[0] if "=A\x01" in line), **TERMS)
    assert violations(report) == [] and "only one side" in untold(report)[0].message


def test_a_deal_cannot_be_told_until_the_participants_tag_is_given(audit):
    report = audit("".join(log(wrong_allocation)[0]), base=1000, lot=100)
    assert violations(report) == [] and "participant=49" in untold(report)[0].missing


def test_a_log_that_is_cut_neither_conforms_nor_is_accused(audit):
    lines, _ = log()
    assert {audit("".join(lines[:count]), **TERMS).verdict for count in range(len(lines))} == {
        "incomplete",
        "cannot_tell",
    }
    report = audit("".join(lines)[:-9], **TERMS)
    assert report.verdict == "incomplete" and len(lines) in skipped(report)


def reports(*messages):
    """Each is its sequence number and fields. A bid of 100 at 1,000 meets the offers."""
    common = (
        "8=FIX.4.4|35=8|49=TSE|56=DC|55=7203|38=100|44=1000|32=100|31=1000|60=20120604-01:00:00"
    )
    return "".join(f"{common}|34={number}|{fields}|10=000|\n" for number, fields in messages)


OFFERS = (1, "150=0|54=2|11=a|37=1"), (2, "150=0|54=2|11=b|37=2")


def takes(number, seller):
    fields = "150=0|54=1|11=x", "150=F|54=1|11=x|17=e1", f"150=F|54=2|{seller}|17=e2"
    return enumerate(fields, number)


@pytest.mark.parametrize(
    ("messages", "verdict"),
    [
        ([*OFFERS, *takes(3, "11=b")], "violation"),
        ([*OFFERS, *takes(4, "11=b")], "cannot_tell"),  # the message lost may have cancelled a
        ([*OFFERS, (3, "150=4|11=c|37=1"), *takes(4, "11=b")], None),
        ([*OFFERS, (3, "35=f|326=2"), *takes(4, "11=b")], "cannot_tell"),
        ([OFFERS[0], (2, "150=0|54=2|11=a|37=2"), *takes(3, "11=a|37=1")], None),
        ([*OFFERS, *takes(3, "37=1"), (6, "150=F|54=1|11=x|17=e1|97=Y")], None),
        ([(1, "150=0|54=1|11=i|59=3"), (2, "150=4|11=i|41=i")], None),
    ],
)
def test_how_orders_are_known_and_what_sessions_show(audit, messages, verdict):
    report = audit(reports(*messages), **TERMS, last=1000)
    assert report.verdict == verdict if verdict else is_all_replayed(report)


def test_a_message_that_fills_a_gap_is_read(audit):
    text = reports(OFFERS[0], (3, "150=0|54=2|11=b"), (2, "43=Y|150=F|54=2|11=a|31=2000"))
    assert violations(audit(text, **TERMS, last=1000)) == [(3, "orders.limits")]
