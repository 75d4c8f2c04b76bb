"""The naive engine behind a FIX acceptor that shares no code with yobine or simplefix."""

import json
from itertools import count

from .naive import Naive

SYMBOL = "{n}_{base}_{lot}_{tick_table}_{last}"
SIDES = {"1": "buy", "2": "sell"}


def framed(version, body):
    message = f"8=FIX.{version}|9={len(body)}|{body}".replace("|", "\x01").encode()
    return message + b"10=%03d\x01" % (sum(message) % 256)


def messages(reader):
    while reader.read(len("8=FIX.4.x|9=")):
        length = b"".join(iter(lambda: reader.read(1), b"\x01"))
        fields = reader.read(int(length) + len("10=000|")).decode().split("\x01")[:-1]
        yield {int(tag): value for tag, _, value in (field.partition("=") for field in fields)}


class Acceptor:
    """Orders keep their first ClOrdID as their id. Subclasses change one habit each."""

    def __init__(self, *quirks, version="4.4"):
        self.quirks, self.version = quirks, version
        self.books, self.orders, self.received = {}, {}, []

    def talk(self, reader, write):
        self.write, self.numbers = write, count(1)
        for number, message in enumerate(messages(reader), start=1):
            self.received.append(message)
            assert message[34] == str(number)
            if getattr(self, f"on_{message[35]}")(message) == "hang up":
                return

    def frame(self, kind, fields):
        fields = {35: kind, 49: "ENGINE", 56: "YOBINE", 34: next(self.numbers), **fields}
        return framed(self.version, "".join(f"{tag}={value}|" for tag, value in fields.items()))

    def send(self, kind, fields):
        self.write(self.frame(kind, fields))

    def on_A(self, message):  # noqa: N802
        self.send("A", {98: 0, 108: message[108], 141: "Y"})

    def on_0(self, message):
        pass

    def on_1(self, message):
        self.send("0", {112: message[112]})

    def on_5(self, message):
        self.send("5", {})

    def on_D(self, message):  # noqa: N802
        id = self.orders[message[11]]["id"] if message[11] in self.orders else message[11]
        terms = {"side": SIDES[message[54]], "price": message.get(44), "qty": int(message[38])}
        first, *trades = self.ask(message, op="order", id=id, **terms)
        if first["event"] == "rejected":
            return self.send("8", {11: message[11], 55: message[55], 150: "8", 58: "no"})
        self.orders[id] = {"id": id, "current": id, "filled": 0, "symbol": message[55]}
        return self.accept(id, trades)

    def on_F(self, message):  # noqa: N802
        if self.change(message, op="cancel"):
            self.send("8", {11: message[11], 41: message[41], 150: "4"})

    def on_G(self, message):  # noqa: N802
        filled = self.orders.get(message[41], {}).get("filled", 0)
        if events := self.change(
            message, op="amend", price=message[44], qty=int(message[38]) - filled
        ):
            order = self.orders[message[11]] = self.orders[message[41]]
            order["current"] = message[11]
            self.send("8", {11: message[11], 41: message[41], 150: "5"})
            self.fill(events[1:])

    def change(self, message, **request):
        order = self.orders.get(message[41])
        id = order["id"] if order and order["current"] == message[41] else "unknown"
        events = self.ask(message, id=id, **request)
        if events[0]["event"] == "rejected":
            return self.send("9", {11: message[11], 41: message[41], 102: "2"})
        return events

    def accept(self, id, trades):
        self.report(id, {150: "0"})
        self.fill(trades)

    def fill(self, trades):
        for trade in trades:
            for side in ("buy", "sell"):
                self.fill_one(trade[side], trade["price"], trade["qty"])

    def fill_one(self, id, price, qty):
        self.orders[id]["filled"] += qty
        kind = {20: "0", 150: "1"} if self.version == "4.2" else {150: "F"}
        self.report(id, {**kind, 31: price, 32: qty})

    def report(self, id, fields):
        order = self.orders[id]
        self.send("8", {37: f"#{id}", 11: order["current"], 55: order["symbol"], **fields})

    def ask(self, message, **request):
        return json.loads(self.book(message[55]).answer(json.dumps({"time": "", **request})))[
            "events"
        ]

    def book(self, symbol):
        if symbol not in self.books:
            _, base, lot, tick_table, last = symbol.split("_")
            terms = {"base": base, "last": last, "lot": int(lot), "tick_table": tick_table}
            self.books[symbol] = Naive(*self.quirks)
            self.books[symbol].start({"date": "2020-01-06", **terms})
        return self.books[symbol]
