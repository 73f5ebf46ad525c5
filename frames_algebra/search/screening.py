"""A quick first test of many frames of one rank, by searching random information sets for a light codeword.

This is Lee and Brickell's method. It proves nothing about the frames that pass, but each frame that it drops
does have a codeword at or below the floor.
"""

from __future__ import annotations

import functools
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..cayley.core import Core
from ..classification.weighing import SHORT_LENGTH, code_group
from ..gf2.packed import Indices, Packed
from ..runtime.parallel import checkpoint, interruptible, stop_flag

#: Finding an information set takes as long as listing so many codewords.
_SET_COST = 2**15
#: The most codewords that are listed on one set.
_MOST_LISTED = 2**18
#: Enough sets are tried that an orbit of light codewords is expected to show so many times, up to a limit.
_EXPECTED_SIGHTINGS = 3
_MOST_SETS = 512
#: The limit falls with the square of the length above this one.
_PLAIN_LENGTH = 256
#: So many translates of η beyond its rank are taken, at random. They nearly always span the code.
_SPARE_ROWS = 8


@functools.lru_cache(8)
def _orders(length: int) -> Indices:
    """Random orders of the coordinates. Each gives an information set: its first independent coordinates."""
    count = max(1, _MOST_SETS * _PLAIN_LENGTH**2 // max(length, _PLAIN_LENGTH) ** 2)
    return np.random.default_rng(0).permuted(np.tile(np.arange(length), (count, 1)), axis=1)


def _sets_needed(length: int, rank: int, weight: int, ones: int) -> float:
    """The information sets to try, until an orbit of codewords of a weight should have shown a few times."""
    # The chance that a codeword of that weight has so few ones on a random set.
    # Each codeword of its orbit has that chance.
    seen = sum(math.comb(rank, i) * math.comb(length - rank, weight - i) for i in range(1, ones + 1))
    sightings = length * seen / math.comb(length, weight)
    return _EXPECTED_SIGHTINGS / sightings if sightings else math.inf


class Effort(NamedTuple):
    """A way to look for the codewords of some weight."""

    #: The work for a frame that has none, in the unit of ``limits.codewords``.
    cost: float
    #: The codewords with up to so many ones on an information set are listed, on so many sets.
    ones: int
    sets: float


@functools.lru_cache(4096)
def least_effort(length: int, rank: int, weight: int) -> Effort:
    """The cheapest way to look for codewords of a weight, as if there were no limit on the sets."""
    choices: list[Effort] = []
    listed = 0
    for ones in range(1, min(rank, weight) + 1):
        listed += math.comb(rank, ones)
        if choices and listed > _MOST_LISTED:
            break
        sets = max(1, _sets_needed(length, rank, weight, ones))
        choices.append(Effort(sets * (_SET_COST + listed), ones, sets))
    return min(choices)


def screened(group: Core, etas: Packed, rank: int, floor: int, ceiling: int | None = None) -> Packed:
    """Those frames of a rank in which no codeword of weight ``floor`` or less was seen.

    With a ``ceiling``, a frame must also show a codeword that is no heavier than that. Such a frame is a
    worse code than most, but its weight is cheaper to prove.
    """
    # The distance engine settles a short code at once, and the codes of these abelian groups are short too.
    if group.order() <= SHORT_LENGTH or code_group(group) is not group:
        return etas
    if floor:
        etas = etas[~_shows_codeword(group, etas, rank, floor)]
    if ceiling is not None:
        etas = etas[_shows_codeword(group, etas, rank, ceiling)]
    return etas


def _shows_codeword(group: Core, etas: Packed, rank: int, weight: int) -> NDArray[np.bool_]:
    """For each frame, whether a codeword of a given weight or less was seen."""
    from .screening_kernels import find_light

    _, ones, sets = least_effort(group.order(), rank, weight)
    orders = _orders(group.order())[: math.ceil(min(sets, _MOST_SETS))]
    translations = group.table()[orders[0, : rank + _SPARE_ROWS]]
    is_light = interruptible(lambda: find_light(etas, translations, orders, ones, weight, stop_flag()))
    checkpoint()
    return is_light.astype(bool)
