"""Products of cyclic groups. They compute with residues, and need a table only for matrices."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from .._checks import as_int, as_list, brief
from .._limits import check_limit
from .._memo import memoized
from .._text import read_integer
from ..errors import InputError
from ..gf2.packed import Indices
from .base import FiniteGroup
from .cycles import Permutation, is_foreign_element


class AbelianGroup(FiniteGroup):
    """Z_m1 x Z_m2 x ..., whose elements are tuples of residues in lexicographic order.

    >>> G = AbelianGroup([3, 3, 9])
    >>> G, G.index((1, 0, 2)), G((1, 0, 2)) ** 2
    (Z3^2 x Z9 (order 81), 29, (2, 0, 4))
    """

    def __init__(self, moduli: Iterable[int]) -> None:
        self._moduli = tuple(as_int(m, "each modulus", minimum=1) for m in as_list(moduli, "moduli"))
        self._order = 1
        for count, modulus in enumerate(self._moduli, 1):
            self._order *= modulus
            whole = count == len(self._moduli)
            subject = "the order of the abelian group" if whole else f"the order of the first {count} factors"
            check_limit("abelian_order", self._order, subject)
        check_limit("table_order", len(self._moduli), "the number of factors")

    def moduli(self) -> tuple[int, ...]:
        """The orders of the cyclic factors, as they were given."""
        return self._moduli

    def identity_value(self) -> Hashable:
        return self._value(0)

    def generator_values(self) -> Sequence[Hashable]:
        return [self._value(index) for index in self._generators()]

    def multiply_values(self, x: Any, y: Any) -> Hashable:
        return self._value(self._multiply(self._index_of(x), self._index_of(y)))

    def name(self) -> str:
        runs = ((modulus, len([*run])) for modulus, run in itertools.groupby(self._moduli))
        return (
            " x ".join(f"Z{modulus}" + (f"^{count}" if count > 1 else "") for modulus, count in runs) or "Z1"
        )

    @memoized
    def generator_names(self) -> tuple[str, ...]:
        return super().generator_names()

    def order(self) -> int:
        return self._order

    def is_abelian(self) -> bool:
        return True

    def _key(self) -> Hashable:
        return "abelian", self._moduli

    @memoized
    def _radices(self) -> tuple[tuple[int, int], ...]:
        """The modulus of each coordinate, and what one step in it adds to a position."""
        return tuple((m, math.prod(self._moduli[i + 1 :])) for i, m in enumerate(self._moduli))

    def _coordinates(self, index: Any) -> tuple[Any, ...]:
        """The residues of a position or of an array of positions."""
        return tuple(index // stride % modulus for modulus, stride in self._radices())

    def _value(self, index: int) -> Hashable:
        residues = self._coordinates(int(index))
        return residues[0] if len(residues) == 1 else residues

    def _values(self) -> Sequence[Hashable]:
        return [self._value(index) for index in range(self._order)]

    def _index_of(self, value: Any) -> int:
        if isinstance(value, str) or is_foreign_element(value):
            return self._index_of_other(value)
        single = len(self._moduli) == 1 and (not hasattr(value, "__iter__") or np.ndim(value) == 0)
        residues = [value] if single else as_list(value, f"an element of {self.name()}")
        if len(residues) != len(self._moduli):
            raise InputError(
                f"an element of {self.name()} has {len(self._moduli)} coordinates, got {brief(value)}"
            )
        pairs = zip(residues, self._radices(), strict=True)
        return sum(as_int(residue, "a coordinate") % modulus * stride for residue, (modulus, stride) in pairs)

    @memoized
    def _generators(self) -> tuple[int, ...]:
        return tuple(1 % modulus * stride for modulus, stride in self._radices())

    @memoized
    def _generator_steps(self) -> Indices:
        steps = [self._multiply(np.arange(self._order), generator) for generator in self._generators()]
        return np.array(steps, np.int32).reshape(len(steps), self._order)

    def _multiply(self, left: Any, right: Any) -> Any:
        total = left * 0 + right * 0
        for modulus, stride in self._radices():
            total += (left // stride + right // stride) % modulus * stride
        return total

    def _power(self, base: Any, exponent: int) -> Any:
        base = np.asarray(base, np.int64)
        total = base * 0
        for modulus, stride in self._radices():
            total += base // stride * (exponent % modulus) % modulus * stride
        return total

    def _index_of_literal(self, text: str) -> int:
        if text.count("(") > 1:
            raise InputError(f"put * between the elements in {brief(text)}")
        return self._index_of([read_integer(digits) for digits in re.findall("-?[0-9]+", text)])

    def _permutation(self, index: int) -> Permutation:
        images: list[int] = []
        for modulus, shift in zip(self._moduli, self._coordinates(int(index)), strict=True):
            images += [len(images) + (point + shift) % modulus for point in range(modulus)]
        return tuple(images)

    def _word(self, index: int) -> tuple[tuple[int, int], ...]:
        return tuple((s, power) for s, power in enumerate(self._coordinates(int(index))) if power)

    def _element_text(self, index: int) -> str:
        return str(self._value(index))


class CyclicGroup(AbelianGroup):
    """Z_n, whose elements are the residues 0, 1, ..., n - 1.

    >>> CyclicGroup(27)(20) ** 2
    13
    """

    def __init__(self, order: int) -> None:
        super().__init__([as_int(order, "the order", minimum=1)])
