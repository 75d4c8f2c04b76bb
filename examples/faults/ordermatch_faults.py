"""The faults in QuickFIX's ordermatch, shown in raw FIX. Run this under ../ordermatch.py."""

import socket
import time
from itertools import count

line = socket.create_connection(("127.0.0.1", 5001), timeout=60)
numbers = count(1)


def send(kind: str, fields: str) -> None:
    now = time.strftime("%Y%m%d-%H:%M:%S", time.gmtime())
    body = f"35={kind}|49=YOBINE|56=ORDERMATCH|34={next(numbers)}|52={now}|{fields.format(now)}|"
    message = f"8=FIX.4.2|9={len(body)}|{body}".replace("|", "\x01").encode()
    line.sendall(message + b"10=%03d\x01" % (sum(message) % 256))


def receive() -> dict[str, str]:
    fields: dict[str, str] = {}
    while "10" not in fields:
        field = b""
        while (byte := line.recv(1)) != b"\x01":
            assert byte, "it hung up"
            field += byte
        tag, _, fields[tag] = field.decode().partition("=")
    return fields


send("A", "98=0|108=30|141=Y")
assert receive()["35"] == "A"

send("D", "11=a|21=1|55=ISSUE|54=1|60={}|38=100|40=2|44=501")
send("D", "11=x|21=1|55=ISSUE|54=2|60={}|38=100|40=2|44=499")
seen = [(report["11"], report.get("31")) for report in (receive() for _ in range(4))]
assert seen == [("a", None), ("x", None), ("a", "499"), ("x", "499")], seen
print("matching.price: a resting bid at 501 traded at 499")

# It has one thread, so the heartbeat would come after any answer to the cancel.
send("F", "41=a|11=c|55=ISSUE|54=1|60={}|38=100")
send("1", "112=after")
assert receive().get("112") == "after"
print("orders.id: cancelling a filled order got no answer")
