"""All projections η = η* = η² of Z2[G] with η(e) = 1: counted, listed and sampled by rank."""

from __future__ import annotations

import random
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from ..cayley.core import Core
from ..cayley.doubling import doubling_orbits
from ..gf2 import packed
from ..gf2.packed import Indices, Packed
from ..runtime.limits import check_limit
from ..runtime.memo import memoized
from .block import Block, PlainBlock, weighted_choice
from .characters import characters
from .matrix_block import MatrixBlock
from .quotient import semisimple_quotient
from .star_components import add, linked_components

#: The limbs in one chunk, and in the longest list that is kept for reuse while listing.
_CHUNK_LIMBS = 2**17
_KEPT_LIMBS = 2**21


def _blocks(group: Core) -> list[Block]:
    if group.is_abelian():
        labels = doubling_orbits(group).labels
        table = characters(group)
        count = len(table.ranks)
        check_limit(
            "memory", count * (count + group.order() // 8), "the number of bytes in the algebra's blocks"
        )
        # By symmetry, the idempotent of a character has the values of all characters on its orbit.
        columns = (np.append(table.values(np.array([a]))[:, 0], 0) for a in range(count))
        identities = (packed.bits_to_int(column[labels]) for column in columns)
        return [
            PlainBlock(bits, int(rank), group.order())
            for bits, rank in zip(identities, table.ranks, strict=True)
        ]
    blocks: list[Block] = []
    for linked in linked_components(group):
        first = linked.components[0]
        if len(linked.components) == 1 and not any(map(first.projection_count, range(1, first.degree))):
            blocks.append(
                PlainBlock(add(linked.central_idempotents), first.degree * first.unit_rank, group.order())
            )
        else:
            blocks.append(MatrixBlock(semisimple_quotient(group), linked))
    return blocks


class SumTree:
    """The sums of one projection from each of some blocks.

    The blocks are split into two halves, and those again. The counts by rank of the whole are the product of
    those of the halves, as polynomials, and a sum is drawn or listed by splitting its rank between the
    halves. If ``counts`` is given, it has for each block the counts of those ranks alone that may be used.
    """

    def __init__(self, blocks: Sequence[Block], counts: Sequence[dict[int, int]] | None = None) -> None:
        counts = counts or [block.counts for block in blocks]
        self._block = blocks[0]
        self._halves: tuple[SumTree, ...] = ()
        self.counts = counts[0]
        if len(blocks) > 1:
            from flint import fmpz_poly

            middle = len(blocks) // 2
            self._halves = (
                SumTree(blocks[:middle], counts[:middle]),
                SumTree(blocks[middle:], counts[middle:]),
            )
            left, right = (
                [half.counts.get(k, 0) for k in range(max(half.counts, default=0) + 1)]
                for half in self._halves
            )
            product = (fmpz_poly(left) * fmpz_poly(right)).coeffs()
            self.counts = {rank: int(count) for rank, count in enumerate(product) if count}

    def _splits(self, rank: int) -> Iterator[tuple[int, int]]:
        """Each rank of the first half that fits, and the number of sums with it."""
        left, right = self._halves
        return (
            (k, count * right.counts[rank - k])
            for k, count in left.counts.items()
            if rank - k in right.counts
        )

    def draw(self, rank: int, chooser: random.Random) -> int:
        """A uniformly random sum of a rank."""
        if not self._halves:
            return self._block.draw(rank, chooser)
        share = weighted_choice(self._splits(rank), chooser)
        return self._halves[0].draw(share, chooser) ^ self._halves[1].draw(rank - share, chooser)

    def draw_ranks(self, rank: int, chooser: random.Random) -> list[tuple[Block, int]]:
        """Each block, with the rank that a uniformly random sum of a given rank has in it."""
        if not self._halves:
            return [(self._block, rank)]
        share = weighted_choice(self._splits(rank), chooser)
        left, right = self._halves
        return left.draw_ranks(share, chooser) + right.draw_ranks(rank - share, chooser)

    def chunks(self, rank: int, kept: dict[tuple[SumTree, int], list[Packed]]) -> Iterator[Packed]:
        """Each sum of a rank once. Short lists, and those of single blocks, go to ``kept`` for reuse."""
        if (self, rank) in kept:
            yield from kept[self, rank]
            return
        seen: list[Packed] = []
        for chunk in self._products(rank, kept) if self._halves else self._block.chunks(rank):
            if self.counts[rank] * chunk.shape[1] <= (_CHUNK_LIMBS // 16 if self._halves else _KEPT_LIMBS):
                seen.append(chunk)
            yield chunk
        if seen:
            whole = np.concatenate(seen)
            kept[self, rank] = np.array_split(whole, min(len(whole), 1 + whole.size // _CHUNK_LIMBS))

    def _products(self, rank: int, kept: dict[tuple[SumTree, int], list[Packed]]) -> Iterator[Packed]:
        for share, _ in self._splits(rank):
            sides = zip(self._halves, (share, rank - share), strict=True)
            (few, few_rank), (many, many_rank) = sorted(sides, key=lambda side: side[0].counts[side[1]])
            for outer in many.chunks(many_rank, kept):
                for inner in few.chunks(few_rank, kept):
                    step = max(1, _CHUNK_LIMBS // outer.size)
                    for start in range(0, len(inner), step):
                        yield (inner[start : start + step, None] ^ outer).reshape(-1, outer.shape[1])


class ProjectionSpace:
    """The coefficient functions of a group's Parseval frames."""

    def __init__(self, group: Core) -> None:
        self.blocks = _blocks(group)
        self._sums = SumTree(self.blocks)
        #: The number of projections of each rank that occurs, by rising rank.
        self.counts = self._sums.counts

    def chunks(self, rank: int) -> Iterator[Packed]:
        """Each projection of a rank once, lazily, in a fixed order."""
        return self._sums.chunks(rank, {})

    def draw(self, rank: int | None, chooser: random.Random) -> int:
        """A uniformly random projection, of a given rank or of any."""
        return self._sums.draw(
            weighted_choice(self.counts.items(), chooser) if rank is None else rank, chooser
        )


def reachable_ranks(blocks: Sequence[Block]) -> Indices:
    """The ranks of the sums of one projection from each of some blocks."""
    reached: Indices = np.zeros(1, np.int64)
    for block in blocks:
        reached = np.unique(np.add.outer(reached, [*block.counts]))
    return reached


def useful_ranks(blocks: Sequence[Block], totals: Collection[int]) -> list[list[int]]:
    """For each block, the ranks that it has in the projections of some total ranks."""
    known: dict[tuple[int, ...], list[int]] = {}
    for number, block in enumerate(blocks):
        if (own := tuple(block.counts)) not in known:
            others = reachable_ranks([*blocks[:number], *blocks[number + 1 :]])
            known[own] = np.intersect1d(own, np.subtract.outer([*totals], others)).tolist()
    return [known[tuple(block.counts)] for block in blocks]


def listed_count(blocks: Sequence[Block], totals: Collection[int]) -> list[int]:
    """For each block, how many of its projections take part in those of some total ranks."""
    pairs = zip(blocks, useful_ranks(blocks, totals), strict=True)
    return [sum(block.counts[rank] for rank in ranks) for block, ranks in pairs]


@memoized
def projection_space(group: Core) -> ProjectionSpace:
    """The projections of a group's algebra."""
    return ProjectionSpace(group)
