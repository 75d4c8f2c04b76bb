"""The fault in lightmatchingengine, shown through its own API. It lies outside its claims."""

import sys

from lightmatchingengine.lightmatchingengine import LightMatchingEngine, Side

engine = LightMatchingEngine()
a, _ = engine.add_order("issue", 500, 100, Side.SELL)
engine.add_order("issue", 500, 100, Side.BUY)
try:
    engine.cancel_order(a.order_id, "issue")
except AssertionError as error:
    print(f"orders.id: cancelling a filled order raised AssertionError: {error}")
else:
    sys.exit("cancelling a filled order raised nothing")
