"""Conjugacy classes."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._memo import memoized
from ..gf2.packed import Indices
from .base import FiniteGroup


def orbit_labels(permutations: Sequence[Indices], size: int) -> Indices:
    """The least point of each point's orbit under some permutations."""
    labels: Indices = np.arange(size)
    while True:
        before = labels
        for images in permutations:
            labels = np.minimum(labels, labels[images])
            np.minimum.at(labels, before, labels)
            labels = labels[labels]
        if np.array_equal(labels, before):
            return labels


def conjugations(group: FiniteGroup) -> list[Indices]:
    """The maps ``x -> s^-1 x s`` for the generators ``s``."""
    pairs = zip(group._generators(), group._generator_steps(), strict=True)
    return [group._multiply(group._inverses()[generator], step) for generator, step in pairs]


@memoized
def class_labels(group: FiniteGroup) -> Indices:
    """The number of each element's conjugacy class; classes are in the order of their first elements."""
    return np.unique(orbit_labels(conjugations(group), group.order()), return_inverse=True)[1]
