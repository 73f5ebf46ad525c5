"""Immutable matrices over GF(2)."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sized
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._checks import as_int, as_list, import_sage
from .._display import SHOWN
from .._limits import check_limit
from ..errors import InputError, NotInvertibleError
from . import packed
from .coerce import as_bit_matrix, as_bit_vector
from .packed import Bits, Indices, Packed

#: Up to this many entries, elimination runs in flint and products in numpy, so that small work needs no
#: compiler. Above it the packed kernels take over: flint stores a word per entry.
FLINT_ENTRIES = 64 * 64


class BinaryMatrix:
    """A matrix over GF(2).

    ``rows`` may be nested sequences, bit strings, or a numpy, sympy, flint or Sage matrix. Entries
    other than 0 and 1 are refused, not reduced. Both ``*`` and ``@`` are the matrix product.

    >>> M = BinaryMatrix(["110", "011"])
    >>> M.rank()
    2
    >>> M * M.transpose()
    [0 1]
    [1 0]
    >>> M * (1, 0, 0)
    (1, 0)
    """

    __slots__ = ("_ncols", "_packed")
    __array_ufunc__ = None  # Keeps numpy from answering ``array * matrix`` with integer arithmetic.

    def __init__(self, rows: Any) -> None:
        bits = as_bit_matrix(rows, "the matrix")
        self._packed: Packed = packed.pack(bits)
        self._ncols: int = bits.shape[1]

    @classmethod
    def _from_packed(cls, rows: Packed, ncols: int) -> BinaryMatrix:
        """Wrap a packed array that nobody will change."""
        matrix = cls.__new__(cls)
        matrix._packed, matrix._ncols = np.ascontiguousarray(rows), ncols
        return matrix

    @classmethod
    def _from_bits(cls, bits: NDArray[Any]) -> BinaryMatrix:
        """Wrap an array that is known to hold zeros and ones."""
        return cls._from_packed(packed.pack(bits), bits.shape[1])

    @classmethod
    def zero(cls, nrows: int, ncols: int) -> BinaryMatrix:
        """The zero matrix; either size may be 0."""
        nrows, ncols = as_int(nrows, "nrows", minimum=0), as_int(ncols, "ncols", minimum=0)
        check_limit("memory", max(nrows, 1) * max(ncols, 8), "the number of entries in the matrix")
        return cls._from_packed(np.zeros((nrows, packed.limb_count(ncols)), np.uint64), ncols)

    @classmethod
    def identity(cls, size: int) -> BinaryMatrix:
        """The identity matrix."""
        size = as_int(size, "size", minimum=0)
        check_limit("memory", size * size, "the number of entries in the matrix")
        return cls._from_bits(np.eye(size, dtype=np.uint8))

    # Shape and entries

    def nrows(self) -> int:
        """The number of rows."""
        return len(self._packed)

    def ncols(self) -> int:
        """The number of columns."""
        return self._ncols

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self.nrows(), self._ncols

    def rows(self) -> tuple[tuple[int, ...], ...]:
        """The rows, as tuples."""
        return tuple(map(tuple, self._bits().tolist()))

    def columns(self) -> tuple[tuple[int, ...], ...]:
        """The columns, as tuples."""
        return self.transpose().rows()

    def _bits(self) -> Bits:
        return packed.unpack(self._packed, self._ncols)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise InputError("a BinaryMatrix is bit-packed, so it cannot be viewed without a copy")
        return np.asarray(self._bits(), dtype)

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return iter(self.rows())

    def __getitem__(self, key: Any) -> Any:
        """``M[i, j]`` is an entry, ``M[i]`` a row, and slices give a matrix, as in numpy."""
        first, *rest = key if isinstance(key, tuple) else (key,)
        if isinstance(first, int):
            part = packed.unpack(self._packed[first], self._ncols)[tuple(rest)]
        else:
            part = self._bits()[key]
        if part.ndim == 2:
            return BinaryMatrix._from_bits(part)
        return tuple(part.tolist()) if part.ndim else int(part)

    # Arithmetic

    def transpose(self) -> BinaryMatrix:
        """The transpose, which the paper writes with a star."""
        return BinaryMatrix._from_packed(packed.transpose(self._packed, self._ncols), self.nrows())

    def __add__(self, other: Any) -> BinaryMatrix:
        if len(getattr(other, "shape", ())) != 2:
            return NotImplemented
        other = other if isinstance(other, BinaryMatrix) else BinaryMatrix(other)
        if self.shape != other.shape:
            raise InputError(f"cannot add matrices of shapes {self.shape} and {other.shape}")
        return BinaryMatrix._from_packed(self._packed ^ other._packed, self._ncols)

    __radd__ = __sub__ = __rsub__ = __add__

    def __mul__(self, other: Any) -> Any:
        """The product with a matrix, or with a column vector, which comes back as a tuple."""
        if not isinstance(other, BinaryMatrix):
            if len(getattr(other, "shape", ())) == 2:
                return self * BinaryMatrix(other)
            vector = packed.pack(as_bit_vector(other, "the vector", self._ncols))
            return tuple((np.bitwise_count(self._packed & vector).sum(axis=1) % 2).tolist())
        if self._ncols != other.nrows():
            raise InputError(f"cannot multiply matrices of shapes {self.shape} and {other.shape}")
        check_limit("memory", self.nrows() * other._ncols, "the number of entries in the product")
        if self._is_small() and other._is_small():
            # Sums wrap modulo 256, which keeps their parity.
            return BinaryMatrix._from_bits((self._bits() @ other._bits()) & 1)
        return BinaryMatrix._from_packed(packed.multiply(self._packed, other._packed), other._ncols)

    def __rmul__(self, other: Any) -> Any:
        """The product of a matrix, or of a row vector, with this one."""
        return (
            BinaryMatrix(other) * self if len(getattr(other, "shape", ())) == 2 else self.transpose() * other
        )

    __matmul__, __rmatmul__ = __mul__, __rmul__

    def __pow__(self, exponent: int) -> BinaryMatrix:
        exponent = as_int(exponent, "the exponent")
        self._require_square("a power")
        base = self.inverse() if exponent < 0 else self
        result = BinaryMatrix.identity(self._ncols)
        for digit in f"{abs(exponent):b}":
            result = result * result * base if digit == "1" else result * result
        return result

    # Elimination

    def _is_small(self) -> bool:
        return self.nrows() * self._ncols <= FLINT_ENTRIES

    def _flint(self) -> Any:
        from flint import nmod_mat

        return nmod_mat(self.nrows(), self._ncols, self._bits().ravel().tolist(), 2)

    def _echelon(self) -> tuple[Packed, Indices]:
        """The nonzero rows of the reduced echelon form, and their pivot columns."""
        if not self._is_small():
            return packed.echelon(self._packed, self._ncols)
        reduced, rank = self._flint().rref()
        entries = reduced.entries()[: rank * self._ncols]
        bits = np.fromiter(map(int, entries), np.uint8).reshape(rank, self._ncols)
        return packed.pack(bits), bits.argmax(axis=1) if rank else np.zeros(0, np.int64)

    def rank(self) -> int:
        """The rank."""
        return int(self._flint().rank()) if self._is_small() else packed.rank(self._packed, self._ncols)

    def echelon_form(self) -> BinaryMatrix:
        """The reduced row echelon form, of the same shape."""
        reduced = self._echelon()[0]
        rows = np.zeros_like(self._packed)
        rows[: len(reduced)] = reduced
        return BinaryMatrix._from_packed(rows, self._ncols)

    def pivots(self) -> tuple[int, ...]:
        """The pivot columns of the echelon form."""
        return tuple(self._echelon()[1].tolist())

    def nullspace(self) -> BinaryMatrix:
        """A matrix whose rows are a basis of the vectors ``x`` with ``M * x = 0``."""
        check_limit(
            "memory", self._ncols * (self._ncols - self.nrows()), "the number of entries in the basis"
        )
        return BinaryMatrix._from_packed(
            packed.nullspace_of_echelon(*self._echelon(), self._ncols), self._ncols
        )

    def inverse(self) -> BinaryMatrix:
        """The inverse. Raises :class:`NotInvertibleError` for a singular matrix."""
        self._require_square("an inverse")
        size = self._ncols
        reduced, pivots = BinaryMatrix._from_bits(
            np.hstack([self._bits(), np.eye(size, dtype=np.uint8)])
        )._echelon()
        if (rank := int((pivots < size).sum())) < size:
            raise NotInvertibleError(f"the {size} x {size} matrix has rank {rank}, so it has no inverse")
        return BinaryMatrix._from_bits(packed.unpack(reduced, 2 * size)[:, size:])

    def _require_square(self, what: str) -> None:
        if self.nrows() != self._ncols:
            raise InputError(f"only a square matrix has {what}, got shape {self.shape}")

    # Tests

    def is_symmetric(self) -> bool:
        """Whether the matrix equals its transpose."""
        return self == self.transpose()

    def is_idempotent(self) -> bool:
        """Whether the matrix equals its square."""
        return self.nrows() == self._ncols and self * self == self

    def is_unitary(self) -> bool:
        """Whether the transpose is the inverse."""
        return self.nrows() == self._ncols and self * self.transpose() == BinaryMatrix.identity(self._ncols)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, BinaryMatrix):
            return NotImplemented
        return self._ncols == other._ncols and np.array_equal(self._packed, other._packed)

    def __hash__(self) -> int:
        return hash((self._ncols, self._packed.tobytes()))

    # Display and conversion

    def __str__(self) -> str:
        return (
            "\n".join(f"[{' '.join(map(str, row))}]" for row in self.rows())
            if all(self.shape)
            else repr(self)
        )

    def __repr__(self) -> str:
        if 0 < min(self.shape) <= max(self.shape) <= SHOWN:
            return str(self)
        return f"<{self.nrows()} x {self._ncols} binary matrix>"

    def _latex_(self) -> str:
        return _latex_matrix(self._bits().astype(str).tolist())

    def _repr_latex_(self) -> str:
        if max(self.shape) <= SHOWN:
            return f"${self._latex_()}$"
        corner = packed.unpack(self._packed[:12], min(self._ncols, 12)).astype(str).tolist()
        if self._ncols > 12:
            corner = [[*row, r"\cdots"] for row in corner]
        if self.nrows() > 12:
            corner.append([r"\vdots"] * len(corner[0]))
        return rf"${_latex_matrix(corner)}_{{{self.nrows()} \times {self._ncols}}}$"

    def _sympy_(self) -> Any:
        import sympy

        return sympy.ImmutableMatrix(*self.shape, self._bits().ravel().tolist())

    def _gap_init_(self) -> str:
        return f"({self._bits().tolist()} * Z(2))" if self.nrows() else "[]"

    def _sage_(self) -> Any:
        field = import_sage("sage.rings.finite_rings.finite_field_constructor").GF(2)
        return import_sage("sage.matrix.constructor").matrix(
            field, *self.shape, self._bits().ravel().tolist()
        )


def map_words(words: Any, name: str, length: int, function: Callable[[BinaryMatrix], BinaryMatrix]) -> Any:
    """Apply a function on rows to one word, giving a tuple, or to a batch of them, giving a matrix."""
    if hasattr(words, "shape") or hasattr(words, "ncols") or isinstance(words, str):
        batch = len(getattr(words, "shape", ())) == 2 or hasattr(words, "ncols")
    else:
        words = as_list(words, name)
        batch = any(
            len(first) > 1 if isinstance(first, str) else isinstance(first, Sized) for first in words[:1]
        )
    if not batch:
        return function(BinaryMatrix._from_bits(as_bit_vector(words, name, length)[None]))[0]
    rows = BinaryMatrix._from_bits(as_bit_matrix(words, f"the batch for {name}"))
    if rows.ncols() != length:
        raise InputError(
            f"each row of the batch for {name} must have length {length}, got length {rows.ncols()}"
        )
    return function(rows)


def _latex_matrix(cells: list[list[str]]) -> str:
    body = r" \\ ".join(" & ".join(row) for row in cells)
    return (
        rf"\left[\begin{{array}}{{{'c' * max(1, len(cells[0]) if cells else 1)}}} {body} \end{{array}}\right]"
    )
