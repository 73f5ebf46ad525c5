"""Automorphisms and isomorphisms of any group, by backtracking over the images of a few generators.

Elements carry colours that every isomorphism must keep. The colours only prune the search: each map that
is returned has been checked on the multiplication table, so a hash collision can cost time but no more.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..gf2.packed import Bits, Indices, Packed
from .abelian_structure import abelian_automorphism_group, primary_form
from .base import FiniteGroup
from .classes import class_labels, orbit_labels
from .morphisms import AutomorphismGroup
from .numbers import factorize


def _mix(*parts: Any) -> Packed:
    """A hash of the tuples that some arrays form, entry by entry."""
    mixed = parts[0].astype(np.uint64)
    for part in parts[1:]:
        mixed = (mixed ^ (mixed >> np.uint64(29))) * np.uint64(0x9E3779B97F4A7C15) + part.astype(np.uint64)
    mixed = (mixed ^ (mixed >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)
    return np.asarray(mixed ^ (mixed >> np.uint64(31)))


def _colours(group: FiniteGroup, marks: Bits) -> Packed:
    """Colours from marks, orders, class sizes, powers, roots, products and commutators."""
    table, inverses, classes = group._table(), group._inverses(), class_labels(group)
    colours = _mix(group._element_orders(), np.bincount(classes)[classes], marks)
    for prime in factorize(group.order()):
        powers = group._power(np.arange(group.order()), prime)
        roots = np.zeros_like(colours)
        np.add.at(roots, powers, colours)
        colours = _mix(colours, colours[powers], roots)
    if marks.any():  # Conjugate elements may now differ.
        classes = np.arange(group.order())
    firsts = np.unique(classes, return_index=True)[1]
    sums = []
    for chosen in np.array_split(firsts, 1 + len(firsts) * group.order() // 2**16):
        products = table[chosen]
        commutators = table[inverses[table[:, chosen].T], products]
        sums.append(_mix(colours[products], colours, colours[commutators]).sum(axis=1))
    return _mix(colours, np.concatenate(sums)[classes])


def _refined(group: FiniteGroup, colours: Packed, members: Indices, generators: list[int]) -> Packed:
    """Finer colours, once the listed members of a subgroup are pinned down."""
    table, inverses = group._table(), group._inverses()
    tags = np.zeros(group.order(), np.int64)
    tags[members] = np.arange(1, len(members) + 1)
    colours = _mix(colours, tags)
    colours = _mix(colours, colours[table.diagonal()])
    for generator in generators[::-1]:
        right, left = table[:, generator], table[generator]
        colours = _mix(colours, colours[right], colours[left], colours[table[inverses[left], right]])
    return colours


class _Marked:
    """A group with a marked subset, which maps must respect."""

    def __init__(self, group: FiniteGroup, marks: Bits | None) -> None:
        self.group = group
        self.marks = np.zeros(group.order(), np.uint8) if marks is None else marks
        self.colours = _colours(group, self.marks)


@dataclass(eq=False)
class _Level:
    """One more generator, and the subgroup that it generates with the earlier ones."""

    generator: int
    #: The colour that an image of the generator must have.
    colour: np.uint64
    members: Indices
    #: Arrays (new, left, right) with new = left * right, which reach the members from the generators.
    recipe: list[tuple[Indices, Indices, Indices]]
    #: The sum of the refined colours.
    signature: np.uint64
    #: The size of the generator's orbit under the automorphisms that fix the earlier generators.
    orbit_size: int = 1


@dataclass(eq=False)
class _Search:
    """A chain of subgroups of one group, along which maps from that group are extended."""

    group: FiniteGroup
    marks: Bits
    levels: list[_Level] = field(default_factory=list)
    automorphisms: list[Indices] = field(default_factory=list)

    def add_level(self, colours: Packed) -> Packed:
        """Add a generator with a rare colour; return the refined colours."""
        table = self.group._table()
        members = self.levels[-1].members if self.levels else np.zeros(1, np.int64)
        known = np.isin(np.arange(len(table)), members)
        _, kinds, counts = np.unique(colours, return_inverse=True, return_counts=True)
        generator = int(np.lexsort((-self.group._element_orders(), counts[kinds], known))[0])
        generators = [*(level.generator for level in self.levels), generator]
        members, recipe = np.append(members, generator), []
        known[generator] = True
        while True:
            factors = np.array([*generators, members[-1], members[len(members) * 3 // 4]])
            found, places = np.unique(table[members[:, None], factors], return_index=True)
            found, places = found[~known[found]], places[~known[found]]
            if not len(found):
                break
            recipe.append((found, members[places // len(factors)], factors[places % len(factors)]))
            known[found] = True
            members = np.append(members, found)
        refined = _refined(self.group, colours, members, generators)
        self.levels.append(_Level(generator, colours[generator], members, recipe, refined.sum()))
        return refined

    def extend(self, target: _Marked, images: Indices, colours: Packed, depth: int) -> Indices | None:
        """Complete a map that is known on the subgroup before level ``depth``."""
        if depth == len(self.levels):
            return images
        level = self.levels[depth]
        candidates = np.flatnonzero(colours == level.colour)
        # If any candidate works then a whole orbit of them does, so the last few need no trial.
        for candidate in candidates[: max(0, len(candidates) - level.orbit_size + 1)]:
            if (found := self.extend_by(target, images, colours, depth, int(candidate))) is not None:
                return found
        return None

    def extend_by(
        self, target: _Marked, images: Indices, colours: Packed, depth: int, image: int
    ) -> Indices | None:
        """Like :meth:`extend`, with the image of this level's generator given."""
        level, source_table, table = self.levels[depth], self.group._table(), target.group._table()
        images = images.copy()
        images[level.generator] = image
        for new, left, right in level.recipe:
            images[new] = table[images[left], images[right]]
        generators = [earlier.generator for earlier in self.levels[: depth + 1]]
        mapped, chosen = images[level.members], images[generators]
        products = images[source_table[level.members[:, None], generators]]
        if not mapped[1:].all() or not np.array_equal(products, table[mapped[:, None], chosen]):
            return None
        if not np.array_equal(target.marks[mapped], self.marks[level.members]):
            return None
        colours = _refined(target.group, colours, mapped, chosen.tolist())
        return self.extend(target, images, colours, depth + 1) if colours.sum() == level.signature else None


def _search(source: _Marked) -> _Search:
    """The chain of a group, with generators of the stabiliser of each of its subgroups, deepest first."""
    group = source.group
    search, colours = _Search(group, source.marks), [source.colours]
    while not search.levels or len(search.levels[-1].members) < group.order():
        colours.append(search.add_level(colours[-1]))
    identity = np.arange(group.order())
    labels: Indices = identity
    for depth, level in reversed([*enumerate(search.levels)]):
        failed: list[int] = []
        open_candidates = colours[depth] == level.colour
        while (
            open_candidates := open_candidates & ~np.isin(labels, labels[[level.generator, *failed]])
        ).any():
            candidate = int(np.flatnonzero(open_candidates)[-1])
            if (found := search.extend_by(source, identity, colours[depth], depth, candidate)) is None:
                failed.append(candidate)
            else:
                search.automorphisms.append(found)
                labels = orbit_labels(search.automorphisms, group.order())
        level.orbit_size = int((labels == labels[level.generator]).sum())
    return search


def automorphism_group(group: FiniteGroup, marks: Bits | None = None) -> AutomorphismGroup:
    """Generators and the order of Aut, or of its subgroup that keeps a marked subset."""
    if group.order() == 1 or (group.is_abelian() and marks is None):
        return abelian_automorphism_group(group)
    search = _search(_Marked(group, marks))
    return AutomorphismGroup(
        group, search.automorphisms, math.prod(level.orbit_size for level in search.levels)
    )


def find_isomorphism(
    source: FiniteGroup,
    target: FiniteGroup,
    source_marks: Bits | None = None,
    target_marks: Bits | None = None,
) -> Indices | None:
    """The image of each position under some isomorphism that carries marks to marks, or ``None``."""
    if source.order() != target.order() or source.is_abelian() != target.is_abelian():
        return None
    if source.order() == 1 or (source.is_abelian() and source_marks is None):
        first, second = primary_form(source), primary_form(target)
        return second.positions[np.argsort(first.positions)] if first.standard == second.standard else None
    start, end = _Marked(source, source_marks), _Marked(target, target_marks)
    if start.colours.sum() != end.colours.sum():
        return None
    return _search(start).extend(end, np.zeros(source.order(), np.int64), end.colours, 0)
