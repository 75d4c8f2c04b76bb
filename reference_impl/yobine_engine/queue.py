"""One side of the book, ranked by the spec's priority."""

from heapq import heapify, heappop, heappush

from yobine_engine.group import Group
from yobine_engine.ticket import Ticket
from yobine_spec.orders import Order
from yobine_spec.priority import Place, queue_place
from yobine_spec.units import Price, Quantity

Slot = Ticket | Group

_MOST_STALE = 1_000


class Queue:
    def __init__(self) -> None:
        self._slots: dict[Place, Slot] = {}
        # A place that has been left stays in the heap until it comes to the top.
        self._heap: list[Place] = []
        self.totals: dict[Price | None, Quantity] = {}
        self.front: Slot | None = None

    def ranked(self) -> list[Slot]:
        return [self._slots[place] for place in sorted(self._slots)]

    def add(self, slot: Slot) -> None:
        order, totals, heap = slot.order, self.totals, self._heap
        place = slot.place = queue_place(order)
        self._slots[place] = slot
        heappush(heap, place)
        if heap[0] is place:
            self.front = slot
        totals[order.price] = totals.get(order.price, 0) + order.qty

    def change(self, slot: Slot, order: Order) -> None:
        """Give a slot a new quantity. With none, it leaves."""
        totals, price = self.totals, order.price
        if total := totals[price] + order.qty - slot.order.qty:
            totals[price] = total
        else:
            del totals[price]
        slot.order = order
        if order.qty and queue_place(order) == slot.place:
            return
        heap, slots = self._heap, self._slots
        del slots[slot.place]
        if slot is self.front:
            heappop(heap)
            while heap and heap[0] not in slots:
                heappop(heap)
            self.front = slots[heap[0]] if heap else None
        elif len(heap) > 2 * len(slots) + _MOST_STALE:
            self._rebuild()
        if order.qty:
            totals[price] -= order.qty
            self.add(slot)

    def replace(self, since: int, groups: list[Group]) -> None:
        """These take the place of whatever arrived from `since` on."""
        for group in groups:
            group.place = queue_place(group.order)
        earlier = (slot for slot in self._slots.values() if slot.order.arrival < since)
        self._slots = {slot.place: slot for slot in (*earlier, *groups)}
        self._rebuild()
        self.totals.clear()
        for order in (slot.order for slot in self._slots.values()):
            self.totals[order.price] = self.totals.get(order.price, 0) + order.qty

    def _rebuild(self) -> None:
        self._heap = list(self._slots)
        heapify(self._heap)
        self.front = self._slots[self._heap[0]] if self._heap else None
