// The fault in nodejs-order-book, shown through its own API.

import assert from "node:assert/strict";
import { OrderBook } from "nodejs-order-book";

const book = new OrderBook();
book.limit({ id: "a", side: "sell", size: 200, price: 500 });
book.limit({ id: "b", side: "sell", size: 100, price: 500 });
book.modify("a", { size: 100 });
const [first] = book.limit({ id: "x", side: "buy", size: 100, price: 500 }).done;

assert.equal(first.id, "b");
assert.equal(book.order("a").size, 100);
console.log("amend.priority: a was first and was only reduced, yet b traded");
