"""Counting Parseval frames and their classes."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any

from .._checks import one_of
from .._limits import check_limit
from ..algebra.projections import projection_space
from ..groups.burnside import count_subset_orbits
from ..groups.doubling import doubling_orbits
from ..groups.notation import group as as_group

EQUIVALENCES = ("automorphic", "unitary", "switching")


def count_frames(group: Any) -> int:
    """The number of Gramians of binary Parseval frames of a group, exactly and without listing them.

    >>> count_frames("Z5^3"), count_frames("S5")
    (2147483648, 443154754)
    """
    group = as_group(group)
    if group.is_abelian():
        return 1 << (len(doubling_orbits(group).sizes) - 1)
    return math.prod(sum(block.counts.values()) for block in projection_space(group).blocks)


def count_frames_by_rank(group: Any) -> dict[int, int]:
    """The number of Gramians of each rank that occurs, by rising rank.

    >>> count_frames_by_rank("A4")
    {4: 4, 12: 1}
    """
    from flint import fmpz_poly

    group = as_group(group)
    if not group.is_abelian():
        return dict(projection_space(group).counts)
    # Any orbits of characters may join the trivial one, and they have the sizes of the doubling orbits.
    sizes = doubling_orbits(group).sizes[1:].tolist()
    unit, even_part = math.gcd(*sizes) or 1, group.order() // (1 + sum(sizes))
    subject = f"the number of bytes in the counts by rank for {group.name()}"
    check_limit("memory", sum(sizes) // unit * len(sizes) // 2, subject, "ask for count_frames")
    product = fmpz_poly([1])
    for size, repeats in Counter(sizes).items():
        product *= (fmpz_poly([1, 1]) ** repeats).inflate(size // unit)
    return {(1 + unit * i) * even_part: int(count) for i, count in enumerate(product.coeffs()) if count}


def count_classes(group: Any, equivalence: str = "automorphic") -> int:
    """The number of classes of Parseval frames, exactly.

    The automorphic classes of an abelian group are counted by Burnside's lemma; others are listed.

    >>> count_classes("Z7^3"), count_classes("HW3")
    (25598921348, 26)
    """
    from .stream import class_batches

    group = as_group(group)
    if one_of(equivalence, "equivalence", EQUIVALENCES) == "unitary":
        return count_frames(group)
    if equivalence == "automorphic" and group.is_abelian():
        return count_subset_orbits(group)

    return sum(len(batch.sizes) for batch in class_batches(group, equivalence, weights=False))
