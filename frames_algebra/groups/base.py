"""The abstract finite group.

Inside the package an element is its position in ``G.list()``, and the underscore methods here work on
those positions. Position 0 is the identity.
"""

from __future__ import annotations

import builtins
import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any

import numpy as np

from .._checks import brief, import_sage
from .._display import latex_name, latex_text
from .._limits import check_limit
from .._memo import Memoizing, memoized
from .._text import Scanner
from ..errors import InputError, ParentError
from ..gf2.matrix import BinaryMatrix
from ..gf2.packed import Indices
from . import axioms
from .cycles import Permutation, foreign_permutation, is_foreign_element, padded
from .element import GroupElement
from .morphisms import AutomorphismGroup, GroupIsomorphism
from .words import WordParser

_LETTERS = "abcdfghkmnpqrstuvwxyz"  # No e, which the paper keeps for the identity.


class FiniteGroup(Memoizing, ABC):
    """A finite group with a fixed order of its elements, the identity first.

    A subclass describes its elements as hashable plain values, and defines three methods on them.
    Everything else is derived.

    >>> class Units(FiniteGroup):
    ...     def identity_value(self): return 1
    ...     def generator_values(self): return [2, 14]
    ...     def multiply_values(self, x, y): return x * y % 15
    >>> G = Units()
    >>> G.order(), G.is_abelian(), G(7).order()
    (8, True, 4)
    """

    @abstractmethod
    def identity_value(self) -> Hashable:
        """The value of the identity."""

    @abstractmethod
    def generator_values(self) -> Sequence[Hashable]:
        """Values that generate the group."""

    @abstractmethod
    def multiply_values(self, x: Any, y: Any) -> Hashable:
        """The value of the product ``x * y``."""

    def name(self) -> str:
        """A short name for display. A subclass may override it."""
        return type(self).__name__

    def generator_names(self) -> tuple[str, ...]:
        """The names of the generators in words. A subclass may override them."""
        count = len(self.generator_values())
        return tuple(_LETTERS[:count]) if count <= len(_LETTERS) else tuple(f"g{i + 1}" for i in range(count))

    # Elements

    def order(self) -> int:
        """The number of elements."""
        return len(self._values())

    def one(self) -> GroupElement:
        """The identity."""
        return GroupElement(self, 0)

    def gens(self) -> tuple[GroupElement, ...]:
        """The generators."""
        return tuple(GroupElement(self, index) for index in self._generators())

    def list(self) -> builtins.list[GroupElement]:
        """The elements, in the order that indexes vectors and matrices."""
        return [*self]

    def index(self, element: Any) -> int:
        """The position in :meth:`list` of an element, a plain value or a word."""
        if not isinstance(element, GroupElement):
            return self._index_of(element)
        index = element._group._position_in(self, element._index)
        if index is None and (index := self._position_of(element._group, element._index)) is None:
            raise ParentError(f"{element!r} is an element of {element._group!r}, not of {self!r}")
        return index

    def __call__(self, element: Any) -> GroupElement:
        """The element with the given plain value, or spelled by the given word."""
        return GroupElement(self, self.index(element))

    def __iter__(self) -> Iterator[GroupElement]:
        return (GroupElement(self, index) for index in range(self.order()))

    def __len__(self) -> int:
        return self.order()

    def __contains__(self, element: object) -> bool:
        try:
            self.index(element)
        except InputError:
            return False
        return True

    # Tables and regular representations

    def multiplication_table(self) -> Indices:
        """A read-only array whose entry ``[i, j]`` is the position of element ``i`` times element ``j``."""
        view = self._table().view()
        view.flags.writeable = False
        return view

    def left_regular_matrix(self, element: Any) -> BinaryMatrix:
        """The paper's Λ_g, with ones at ``(g*h, h)``."""
        return BinaryMatrix._from_bits(self._table()[self.index(element)] == np.arange(self.order())[:, None])

    def right_regular_matrix(self, element: Any) -> BinaryMatrix:
        """The paper's R_g, with ones at ``(h, h*g)``."""
        return BinaryMatrix._from_bits(self._table()[:, self.index(element), None] == np.arange(self.order()))

    # Structure

    @memoized
    def is_abelian(self) -> bool:
        """Whether all elements commute."""
        generators = self._generators()
        return all(self._multiply(g, h) == self._multiply(h, g) for g in generators for h in generators)

    def subgroup(self, generators: Any) -> FiniteGroup:
        """The subgroup that some elements generate. Its elements keep their values and their order."""
        from .regular import Subgroup

        return Subgroup(self, generators)

    def center(self) -> FiniteGroup:
        """The subgroup of the elements that commute with all others."""
        from .classes import class_labels
        from .regular import Subgroup, generating_subset

        if self.is_abelian():
            return self
        labels = class_labels(self)
        central = generating_subset(self, np.flatnonzero(np.bincount(labels)[labels] == 1))
        return Subgroup(self, [GroupElement(self, i) for i in central], f"centre of {self.name()}")

    def conjugacy_classes(self) -> tuple[tuple[GroupElement, ...], ...]:
        """The conjugacy classes, in the order of their first elements."""
        from .classes import class_labels

        return self._partition(class_labels(self))

    @memoized
    def automorphism_group(self) -> AutomorphismGroup:
        """Generators and the order of Aut(G), found without listing it."""
        from .isomorphism import automorphism_group

        return automorphism_group(self)

    def is_isomorphic(self, other: Any) -> bool:
        """Whether there is an isomorphism onto another group."""
        return self.isomorphism_to(other) is not None

    def isomorphism_to(self, other: Any) -> GroupIsomorphism | None:
        """An isomorphism onto another group, or ``None`` if there is none."""
        from .isomorphism import find_isomorphism
        from .notation import group

        target = group(other)
        images = find_isomorphism(self, target)
        return None if images is None else GroupIsomorphism(self, target, images)

    def symmetric_doubling_orbits(self) -> tuple[tuple[GroupElement, ...], ...]:
        """The sets ``[g]`` of all ``g^(±2^m)``, for ``g`` of odd order, sorted, with ``[1]`` first.

        In a group of odd order they are a partition. Elements of even order lie in none.
        """
        from .doubling import doubling_orbits

        return self._partition(doubling_orbits(self).labels)

    def _partition(self, labels: Indices) -> tuple[tuple[GroupElement, ...], ...]:
        """The elements with each label from 0 up."""
        parts: builtins.list[builtins.list[GroupElement]] = [[] for _ in range(labels.max() + 1)]
        for index, label in enumerate(labels.tolist()):
            if label >= 0:
                parts[label].append(GroupElement(self, index))
        return tuple(map(tuple, parts))

    def check_axioms(self) -> None:
        """Check the group axioms on all elements, and raise :class:`InputError` at the first failure."""
        axioms.check_products(self, self._table(), exhaustive=True)

    # Other systems. They all get a faithful permutation representation.

    def as_permutation_group(self) -> FiniteGroup:
        """An isomorphic permutation group, whose generators are the images of this group's."""
        from .permutation import PermutationGroup

        return PermutationGroup([self._permutation(index) for index in self._generators()])

    def _sympy_(self) -> Any:
        from sympy.combinatorics import PermutationGroup

        return PermutationGroup([element._sympy_() for element in self.gens() or [self.one()]])

    def _gap_init_(self) -> str:
        return f"Group([{', '.join(element._gap_init_() for element in self.gens())}], ())"

    @memoized
    def _sage_(self) -> Any:
        generators = [element._gap_init_() for element in self.gens()]
        return import_sage("sage.groups.perm_gps.permgroup").PermutationGroup(generators, canonicalize=False)

    def _latex_(self) -> str:
        return rf"\text{{{latex_text(repr(self))}}}"

    # Identity of groups

    @memoized
    def _key(self) -> Hashable:
        """What two groups must share to be equal: their elements, in order, and their generators."""
        steps = hashlib.sha256(self._generator_steps().tobytes()).digest()
        return tuple(self._values()), self.generator_names(), steps

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, FiniteGroup):
            return NotImplemented
        return self is other or self._key() == other._key()

    def __hash__(self) -> int:
        return hash((self.order(), self._generators()))

    def __repr__(self) -> str:
        return f"{self.name()} (order {self.order()})"

    # Positions. A subclass with formulas for them overrides these.

    @memoized
    def _values(self) -> Sequence[Hashable]:
        return self._closure()

    def _value_bytes(self) -> int:
        """The memory that one value takes."""
        return 0

    def _closure(self) -> builtins.list[Hashable]:
        """All values, breadth first from the identity, multiplying by generators on the right."""
        generators = [*self.generator_values()]
        values = [self.identity_value()]
        if not all(isinstance(value, Hashable) for value in (*values, *generators)):
            raise InputError(
                f"the values of {self.name()} must be hashable, got {brief([*values, *generators])}"
            )
        seen = {*values}
        subject = f"a lower bound on the order of {self.name()}"
        for value in values:
            for generator in generators:
                product = self.multiply_values(value, generator)
                if product not in seen:
                    seen.add(product)
                    values.append(product)
                    check_limit("table_order", len(values), subject)
                    check_limit(
                        "memory", len(values) * self._value_bytes(), "the number of bytes in the elements"
                    )
        return values

    @memoized
    def _positions(self) -> dict[Hashable, int]:
        return {value: index for index, value in enumerate(self._values())}

    def _value(self, index: int) -> Hashable:
        return self._values()[index]

    def _index_of(self, value: Any) -> int:
        """The position of a plain value or a word."""
        positions = self._positions()
        try:
            return positions[tuple(value) if isinstance(value, builtins.list) else value]
        except (KeyError, TypeError):
            return self._index_of_other(value)

    def _index_of_other(self, value: Any) -> int:
        """The position of a word, or of an element of sympy, Sage or libgap."""
        if isinstance(value, str):
            return self.index(self._evaluate(value, lambda element: element))
        if is_foreign_element(value):
            if (images := foreign_permutation(value)) is not None:
                if (index := self._permutation_positions().get(padded(images, 0))) is not None:
                    return index
            elif (source_position := self._source_positions()) is not None:
                return source_position(value)
        raise InputError(f"{brief(value)} is not an element of {self!r}")

    def _evaluate(self, text: str, convert: Callable[[GroupElement], Any]) -> Any:
        """The value of a text, with the elements in it converted first."""
        generators = dict(zip(self.generator_names(), map(convert, self.gens()), strict=True))

        def literal(text: str) -> Any:
            return convert(GroupElement(self, self._index_of_literal(text)))

        return WordParser(Scanner(text), generators, convert(self.one()), literal).whole()

    def _index_of_literal(self, text: str) -> int:
        """The position of bracketed numbers in a word."""
        names = ", ".join(self.generator_names())
        raise InputError(f"write elements of {self.name()} as words in {names}, got {brief(text)}")

    def _position_in(self, other: FiniteGroup, index: int) -> int | None:
        """The position of an element in a group that holds this one."""
        return index if other == self else None

    def _position_of(self, other: FiniteGroup, index: int) -> int | None:
        """The position here of an element of a group that holds this one."""
        return None

    @memoized
    def _source_positions(self) -> Callable[[Any], int] | None:
        """For a group that was made from a Sage or libgap group, the position of each element of that."""
        return None

    def _permutation(self, index: int) -> Permutation:
        """An element in a faithful permutation representation; by default the regular one."""
        return tuple(self._table()[:, index].tolist())

    @memoized
    def _permutation_positions(self) -> dict[Permutation, int]:
        self._check_table_limit()
        return {padded(self._permutation(index), 0): index for index in range(self.order())}

    @memoized
    def _generators(self) -> tuple[int, ...]:
        return tuple(self._index_of(value) for value in self.generator_values())

    @memoized
    def _generator_steps(self) -> Indices:
        """Entry ``[s, i]`` is the position of element ``i`` times generator ``s``."""
        positions, generators = self._positions(), self.generator_values()
        steps = [[positions[self.multiply_values(value, s)] for value in self._values()] for s in generators]
        return np.array(steps, np.int32).reshape(len(steps), self.order())

    @memoized
    def _spanning_tree(self) -> builtins.list[tuple[int, int, int]]:
        """Triples ``(g, h, s)`` with ``g = h * generator s``, breadth first from the identity."""
        steps = self._generator_steps().tolist()
        reached, tree = [0], []
        seen = {0}
        for parent in reached:
            for generator, step in enumerate(steps):
                if step[parent] not in seen:
                    seen.add(step[parent])
                    reached.append(step[parent])
                    tree.append((step[parent], parent, generator))
        return tree

    def _check_table_limit(self) -> None:
        check_limit(
            "table_order", self.order(), f"this needs a multiplication table, and the order of {self.name()}"
        )

    @memoized
    def _table(self) -> Indices:
        """The multiplication table, C-contiguous ``int32``. Never write to it."""
        self._check_table_limit()
        steps, order = self._generator_steps(), self.order()
        if len(self._spanning_tree()) < order - 1:
            raise InputError(f"{self.name()} is no group: its generators do not reach all its elements")
        # Left multiplication by each generator follows the tree, and then so do the rows: (g s) x = g (s x).
        lefts = np.repeat(steps[:, :1], order, axis=1).astype(np.intp)
        for element, parent, generator in self._spanning_tree():
            lefts[:, element] = steps[generator, lefts[:, parent]]
        table = np.empty((order, order), np.int32)
        table[0] = np.arange(order)
        for element, parent, generator in self._spanning_tree():
            table[parent].take(lefts[generator], out=table[element], mode="clip")
        axioms.check_table(self, table)
        if not type(self).multiply_values.__module__.startswith("frames_algebra."):
            axioms.check_products(self, table, exhaustive=False)
        return table

    def _left_steps(self) -> Indices:
        """Entry ``[s, i]`` is the position of generator ``s`` times element ``i``."""
        return self._table()[[*self._generators()]]

    def _multiply(self, left: Any, right: Any) -> Any:
        """Products of positions or, with broadcasting, of arrays of positions."""
        return self._table()[left, right]

    def _power(self, base: Any, exponent: int) -> Any:
        """Powers of a position or of an array of positions."""
        result = base * 0
        for digit in f"{exponent % self.order():b}":
            result = self._multiply(result, result)
            if digit == "1":
                result = self._multiply(result, base)
        return result

    @memoized
    def _inverses(self) -> Indices:
        return np.asarray(self._power(np.arange(self.order()), -1), np.int32)

    @memoized
    def _element_orders(self) -> Indices:
        from .numbers import factorize

        orders = np.ones(self.order(), np.int64)
        for prime, exponent in factorize(self.order()).items():
            powers = self._power(np.arange(self.order()), self.order() // prime**exponent)
            for _ in range(exponent):
                orders[powers != 0] *= prime
                powers = self._power(powers, prime)
        return orders

    # Words

    @memoized
    def _shortest_words(self) -> builtins.list[tuple[tuple[int, int], ...]]:
        words: builtins.list[tuple[tuple[int, int], ...]] = [()] * self.order()
        for element, parent, generator in self._spanning_tree():
            word = words[parent]
            repeats = word[-1][1] if word and word[-1][0] == generator else 0
            words[element] = (*(word[:-1] if repeats else word), (generator, repeats + 1))
        return words

    def _word(self, index: int) -> tuple[tuple[int, int], ...]:
        """An element as pairs (generator, positive exponent)."""
        return self._shortest_words()[index]

    def _word_text(self, index: int) -> str:
        names = self.generator_names()
        return (
            "*".join(names[s] + (f"^{power}" if power > 1 else "") for s, power in self._word(index)) or "1"
        )

    def _word_latex(self, index: int) -> str:
        names = self.generator_names()
        factors = (
            latex_name(names[s]) + (f"^{{{power}}}" if power > 1 else "") for s, power in self._word(index)
        )
        return " ".join(factors) or "1"

    def _element_text(self, index: int) -> str:
        """How an element prints."""
        return self._word_text(index)
