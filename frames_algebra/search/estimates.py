"""Estimates by which a search shares out its time: the chance of a good frame, and the cost of its proof.

They decide what is tried first, and never an answer. Costs are in the unit of ``limits.codewords``, the work
to weigh one codeword. They are the same on every machine, so that a seeded search can be repeated.
"""

from __future__ import annotations

import functools
import itertools
import math

import numpy as np

from ..cayley.core import Core
from ..cayley.numbers import factorize
from ..classification.weighing import code_group
from ..codes.long_proofs import group_code_cost
from ..runtime.memo import memoized
from .screening import least_effort

#: The work that one second is taken to buy.
COST_PER_SECOND = 10**10
#: Larger costs are not told apart.
ENDLESS = 1e24
#: Drawing a frame and finding its basis costs this much for each entry of its Gramian.
_ENTRY_COST = 10
#: The screening of one frame is given up after about this much work.
_MOST_SCREENING = 1e8
#: Where the model gives a frame no chance, structure may still make one. This keeps such ranks in the queue.
_LUCK = 1e-6


@functools.lru_cache(64)
def _log_ball_sizes(length: int) -> list[float]:
    """Entry w is the logarithm of the number of nonzero vectors of weight at most w."""
    sizes = itertools.accumulate(math.comb(length, weight) for weight in range(1, length + 1))
    return [-math.inf, *map(math.log, sizes)]


def _light_codewords(length: int, dimension: float, floor: int) -> float:
    """The expected number of nonzero codewords of weight ``floor`` or less in a random code."""
    exponent = _log_ball_sizes(length)[min(floor, length)] + (dimension - length) * math.log(2)
    return math.exp(min(exponent, 100))


@memoized
def _prime_subgroups(group: Core) -> dict[int, int]:
    """The number of subgroups of each prime order."""
    orders = group.element_orders()
    return {prime: int(np.sum(orders == prime)) // (prime - 1) for prime in factorize(group.order())}


def _parameters(group: Core, rank: int) -> tuple[Core, int]:
    """The group that the codes of a rank are measured on, and their dimension there."""
    inner = code_group(group)
    return inner, rank * inner.order() // group.order()


def light_orbits(group: Core, rank: int, floor: int) -> float:
    """The expected number of orbits of codewords of weight ``floor`` or less, in a random frame of a rank.

    Most orbits have as many codewords as the group has elements. But the codewords that a subgroup of prime
    order p fixes form a code with about 1/p of the length and of the dimension, and their orbits are p times
    shorter. That term is why a group with many involutions seldom has a good frame.
    """
    inner, dimension = _parameters(group, rank)
    length = inner.order()
    fixed = sum(
        prime * count * _light_codewords(length // prime, dimension / prime, floor // prime)
        for prime, count in _prime_subgroups(inner).items()
    )
    return (_light_codewords(length, dimension, floor) + fixed) / length


def chance_above(group: Core, rank: int, floor: int) -> float:
    """The chance that a random frame of a rank has a code weight above ``floor``."""
    orbits = light_orbits(group, rank, floor)
    return max(math.exp(-orbits), _LUCK / (1 + orbits) ** 2)


def chance_after(chance: float, draws: int, classes: float) -> float:
    """The chance of the next frame, when so many were drawn in vain from about so many classes.

    The estimate falls once there were more draws than should have been needed, or than there are classes.
    """
    return chance / (1 + draws * max(chance, 1 / classes)) ** 2


def proof_cost(group: Core, rank: int, weight: int) -> float:
    """The work to prove that a frame of a rank has a given code weight."""
    inner, dimension = _parameters(group, rank)
    if weight > inner.order() - dimension + 1:  # By the Singleton bound there is no such code.
        return math.inf
    return min(ENDLESS, group_code_cost(inner.order(), dimension, weight))


def draw_cost(group: Core, rank: int, floor: int, ceiling: int | None) -> float:
    """The work to draw one frame of a rank, and to screen it."""
    inner, dimension = _parameters(group, rank)

    def screening(weight: int) -> float:
        # It ends at the first codeword that it looks for, so it is quicker the more of them there are.
        whole = least_effort(inner.order(), dimension, weight).cost
        return min(whole / (1 + light_orbits(group, rank, weight)), _MOST_SCREENING)

    return _ENTRY_COST * group.order() ** 2 + sum(screening(weight) for weight in (floor, ceiling) if weight)
