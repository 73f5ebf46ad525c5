"""One step of the distance engine, cut into work units.

The *items* of a step are its keys, or without keys its sums of rows. They have a fixed order, and each part
of a step takes the next few. So one number says how far a step has come, however it was cut up. Saved proofs
hold that number: a change to the order, or to the meaning of a key, must raise ``saved_proofs.VERSION``.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np

from ...gf2.packed import Indices, Packed
from ...runtime.limits import limits
from ...runtime.memo import Memoizing, memoized
from ...runtime.parallel import checkpoint, stop_flag, worker_count
from . import compiling
from .costs import Step

if TYPE_CHECKING:
    from .keyed_kernels import HalfTables

#: A run over fewer table entries than this, on average, spends most of its time on starting.
_SHORT_RUN = 200
#: The largest table that is built to avoid short runs.
_DEEP_TABLE_BYTES = 2**24


class ScanPart(NamedTuple):
    """Consecutive items of a step."""

    #: Which items they are, in the terms of the scan.
    selection: tuple[int, ...]
    cost: float
    #: The number of items in this part and before it.
    end: int


class ScanUnit(NamedTuple):
    """A search of one part for codewords lighter than ``bound``. It ends early at a weight of ``enough``."""

    part: ScanPart
    bound: int
    enough: int


class ScanResult(NamedTuple):
    """The least weight in a part, and the rows that add up to a codeword of that weight.

    If no codeword is lighter than the unit's bound, the weight is that bound and the rows mean nothing.
    """

    weight: int
    rows: Indices
    part: ScanPart


class Scan(Protocol):
    """A step on the redundant rows of a form. Threads share its tables; a pickle leaves them behind."""

    def parts(self, grain: float) -> Iterator[ScanPart]:
        """Parts that make up what is left of the step, in order. Each costs about ``grain``, if it can."""

    def __call__(self, unit: ScanUnit, /) -> ScanResult:
        """Search one part."""


def _item_cost(step: Step, dimension: int) -> float:
    return step.cost / max(1, step.items(dimension) - step.done)


def _tabulated_rows(count: int, limbs: int, ones: int) -> int:
    """How many rows of a sum of ``ones`` rows to take from a table."""
    from .scan_kernels import table_depth

    # Two rows stay outside the table where possible, so that filling it is a small part of the work.
    deepest = max(ones - 2, min(ones - 1, 1))
    depth = table_depth(count, limbs, deepest)
    # The lowest rows of a long sum are low, so the innermost loop runs over only a few entries of a table
    # that fits the cache. A deeper table makes the runs longer, and it is still read mostly at its start.
    while (
        depth < deepest
        and math.perm(count, depth) < _SHORT_RUN * math.perm(ones, depth)
        and 8 * limbs * math.comb(count, depth + 1) <= min(_DEEP_TABLE_BYTES, limits.memory // 2)
    ):
        depth += 1
    return depth


class PlainScan(Memoizing):
    """All sums of some number of rows, with the highest rows first.

    A part is the sums whose highest rows are its selection, which lists them in descending order.
    """

    def __init__(self, rows: Packed, step: Step) -> None:
        self._rows = rows
        self._step = step
        self._depth = _tabulated_rows(len(rows), rows.shape[1], step.ones)

    def parts(self, grain: float) -> Iterator[ScanPart]:
        step = self._step
        each = _item_cost(step, len(self._rows))
        passed = 0
        waiting: list[tuple[int, ...]] = [()]
        while waiting:
            highest = waiting.pop()
            top = highest[-1] if highest else len(self._rows)
            left = step.ones - len(highest)
            size = math.comb(top, left)
            if passed + size <= step.done:
                passed += size
            elif (each * size <= grain and passed >= step.done) or left <= self._depth + 1:
                # A part that is too small to split may start with items that are done. They are repeated.
                cost = each * (passed + size - max(passed, step.done))
                passed += size
                yield ScanPart(highest, cost, passed)
            else:
                waiting += [(*highest, row) for row in range(left - 1, top)]

    @memoized
    def _table(self) -> tuple[Packed, Indices]:
        from .scan_kernels import sum_table

        return sum_table(self._rows, self._depth)

    def __call__(self, unit: ScanUnit) -> ScanResult:
        from .scan_kernels import lightest_sum

        rows = self._rows
        ones = self._step.ones
        highest = [*unit.part.selection]
        chosen = np.zeros(ones, np.int64)
        chosen[: len(highest)] = highest
        top = highest[-1] if highest else len(rows)
        offset = np.bitwise_xor.reduce(rows[highest])
        # The kernel counts only the ones outside the information set.
        bounds = unit.bound - ones, unit.enough - ones
        weight = lightest_sum(
            rows, *self._table(), self._depth, top, offset, *bounds, chosen[len(highest) :], stop_flag()
        )
        checkpoint()
        return ScanResult(ones + weight, chosen, unit.part)


class KeyedScan(Memoizing):
    """All codewords with some number of ones in a window with keys. A part selects a range of keys."""

    def __init__(self, rows: Packed, step: Step) -> None:
        self._rows = rows
        self._step = step

    def parts(self, grain: float) -> Iterator[ScanPart]:
        keys = self._step.items(len(self._rows))
        each = _item_cost(self._step, len(self._rows))
        size = max(1, int(min(keys, grain / each)))
        for first in range(self._step.done, keys, size):
            end = min(keys, first + size)
            yield ScanPart((first, end), each * (end - first), end)

    @memoized
    def _halves(self) -> tuple[HalfTables, HalfTables]:
        from .keyed_kernels import tabulate

        compiling.spend(math.inf)
        step = self._step
        lower = step.ones // 2
        common = self._rows, step.key_bits, step.planes
        return (
            tabulate(*common, lower, step.depths[0], step.ones - lower, False),
            tabulate(*common, step.ones - lower, step.depths[1], lower, True),
        )

    def _capacity(self) -> int:
        """Room for twice the lower halves of an average key. All threads share a third of the memory."""
        step = self._step
        wanted = 64 + 2 * math.comb(len(self._rows) + step.key_bits, step.ones // 2) // 2**step.key_bits
        return min(wanted, limits.memory // (3 * 8 * step.planes * worker_count()))

    def __call__(self, unit: ScanUnit) -> ScanResult:
        from .keyed_kernels import lightest_keyed

        low, high = self._halves()
        first, end = unit.part.selection
        chosen = np.zeros(self._step.ones, np.int64)
        weight = lightest_keyed(
            self._rows, low, high, first, end, self._capacity(), unit.bound, unit.enough, chosen, stop_flag()
        )
        checkpoint()
        # The later positions of the window are its extras, which stand for no row.
        return ScanResult(weight, chosen[chosen < len(self._rows)], unit.part)


def scan_of(rows: Packed, step: Step) -> Scan:
    """The scan that takes a step."""
    return KeyedScan(rows, step) if step.key_bits else PlainScan(rows, step)
