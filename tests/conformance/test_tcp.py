"""Engines that speak the protocol on a socket."""

import json
import socket

import pytest

import yobine
from support.naive import Naive
from support.servers import in_lines, listening

pytestmark = pytest.mark.usefixtures("shared_scripts")

DAY = {"venue": "sapporo", "date": "2020-01-06"}
OPTIONS = "--venue", "sapporo", "--date", "2020-01-06"
HELLO = b'{"capabilities": ["tick"]}\n'


def run(talk, *cases, **options):
    with listening(talk) as address:
        return yobine.certify(yobine.Tcp(address), cases=cases, **DAY, **options)


def test_the_command_finds_a_fault_and_says_how_to_rerun_it(yobine):
    case = "matching/trade-is-at-the-resting-price/bids"
    with listening(in_lines(Naive("trades_at_the_ask"))) as address:
        done = yobine("certify", *OPTIONS, "--json", "--tcp", address, "--case", case)
    report = json.loads(done.stdout)
    assert (done.returncode, report["address"]) == (1, f"tcp://{address}")
    (finding,) = report["findings"]
    assert finding["rule"]["id"] == "matching.price"
    assert finding["rerun"].endswith(f"--case {case} --tcp {address}")


def test_a_reply_may_come_a_byte_at_a_time():
    def talk(reader, send):
        in_lines(Naive())(reader, lambda line: [send(bytes([byte])) for byte in line])

    assert run(talk, "matching/equal-prices-trade").verdict == "partial"


def after_hello(*writes, hang_up=False):
    def talk(reader, send):
        reader.readline(), send(HELLO), reader.readline()
        for data in writes:
            send(data)
        hang_up or reader.read()

    return talk


@pytest.mark.parametrize(
    ("talk", "code", "words"),
    [
        (after_hello(hang_up=True), "disconnected", "without replying"),
        (after_hello(b'{"tick":', hang_up=True), "disconnected", 'half a line: \'{"tick":'),
        (after_hello(), "timeout", "flushed"),
        (after_hello(b'{"tick":'), "timeout", "no end"),
        (after_hello(b"HTTP/1.1 400 Bad Request\r\n\r\n<html>"), "garbage", "HTTP/1.1"),
        (after_hello(b"x" * 2**21), "flood", "1,048,576"),
        (after_hello(b'{"tick":1,"on_grid":true}\n' * 2), "extra_output", "more than one"),
    ],
)
def test_a_breakdown_is_named_and_never_certified(talk, code, words):
    result = run(talk, "tick/general/1", timeout=2 if code == "timeout" else 30)
    assert (result.verdict, result.error.code) == ("incomplete", code)
    assert words in result.error.message


def test_a_port_on_which_nothing_listens():
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        result = yobine.certify(yobine.Tcp(f"127.0.0.1:{ours.getsockname()[1]}"), **DAY)
    assert (result.verdict, result.error.code) == ("incomplete", "unreachable")


def test_another_answer_on_a_second_connection():
    engines = iter([Naive(), Naive("stale_steps")])
    result = run(lambda *ends: in_lines(next(engines))(*ends), "band/general/499")
    assert (result.verdict, result.error.code) == ("incomplete", "unrepeatable")


def test_an_engine_that_has_died_is_tried_only_once_more():
    """Though there are two findings to confirm, and passes to repeat."""
    connections = []

    def talk(reader, send):
        connections.append(reader)
        if len(connections) == 1:
            in_lines(Naive("stale_steps", "trades_at_the_ask"))(reader, send)

    result = run(talk, "band/general/499", "matching/trade-is-at-the-resting-price")
    assert (result.verdict, result.error.code, len(connections)) == (
        "incomplete",
        "disconnected",
        2,
    )


def test_a_book_that_outlives_start_is_found_on_one_connection_at_a_time():
    def talk(*ends):
        in_lines(Naive("start_keeps_the_book"))(*ends)

    result = run(talk, "matching/start-forgets-the-book/bids")
    assert ([found.rule.id for found in result.findings], result.error) == (
        ["protocol.start"],
        None,
    )


@pytest.mark.parametrize("address", ["", "localhost", ":80", "h:0", "h:65536", "::1:80", "h:80\n"])
def test_an_address_is_host_and_port(address):
    with pytest.raises(yobine.BadInput, match="is not HOST:PORT"):
        yobine.Tcp(address)
