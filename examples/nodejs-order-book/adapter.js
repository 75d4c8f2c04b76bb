// nodejs-order-book, an order book in TypeScript. This speaks the protocol with no help from yobine.

import { createInterface } from "node:readline";
import { OrderBook } from "nodejs-order-book";

const SCALE = 100; // its prices are floats, in which whole hundredths of a yen are exact

function scaled(yen) {
  const [whole, part = ""] = yen.split(".");
  return Number(whole + part.padEnd(2, "0"));
}

function inYen(price) {
  const whole = Math.trunc(price / SCALE);
  return price % SCALE ? `${whole}.${String(price % SCALE).padStart(2, "0")}` : `${whole}`;
}

// It lists no trades: only the orders that it finished, and one that it left partly filled.
function trades(id, { done, partial, partialQuantityProcessed }) {
  const met = partial ? [...done, { ...partial, size: partialQuantityProcessed }] : done;
  return met
    .filter((resting) => resting.id !== id)
    .map((resting) => ({
      event: "trade",
      price: inYen(resting.price),
      qty: resting.size,
      ...(resting.side === "buy" ? { buy: resting.id, sell: id } : { buy: id, sell: resting.id }),
    }));
}

function outcome(event, id, result) {
  const refusal = result.err && { event: "rejected", id, reason: result.err.message };
  return { events: refusal ? [refusal] : [{ event, id }, ...trades(id, result)] };
}

let book;

const operations = {
  hello: () => ({
    name: "nodejs-order-book",
    version: "10.1.1",
    capabilities: ["matching", "market_orders", "amend"],
  }),
  start() {
    book = new OrderBook();
    return { events: [] };
  },
  order({ id, side, price, qty }) {
    const order = { id, side, size: qty };
    const result = price ? book.limit({ ...order, price: scaled(price) }) : book.market(order);
    return outcome("accepted", id, result);
  },
  cancel({ id }) {
    const refusal = { event: "rejected", id, reason: "unknown_order" };
    return { events: [book.cancel(id) ? { event: "cancelled", id } : refusal] };
  },
  amend({ id, price, qty }) {
    return outcome("amended", id, book.modify(id, { price: price && scaled(price), size: qty }));
  },
};

for await (const line of createInterface({ input: process.stdin })) {
  const request = JSON.parse(line);
  console.log(JSON.stringify(operations[request.op](request)));
}
