"""Reading a binary matrix from a file."""

from __future__ import annotations

import os
import re

import numpy as np

from .._checks import brief
from .._grid import Row, read_grid
from ..errors import InputError
from .matrix import BinaryMatrix

_NUMBER = re.compile(r"[-+]?(?:[0-9]+[.,]?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_WORDS = {"0": 0, "1": 1, "false": 0, "true": 1, ".": 0}


def read_matrix(path: str | os.PathLike[str]) -> BinaryMatrix:
    """Read bit rows, CSV, TSV, MATLAB, GAP, Python, Sage or LaTeX matrix text, or a ``.npy`` file.

    Comments, blank lines, titles, a header row and a column of row labels are passed over.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "frame.m")
    ...     _ = path.write_text("F = [1 1 0; 0 1 1];  % two rows")
    ...     read_matrix(path)
    [1 1 0]
    [0 1 1]
    """
    grid = read_grid(path)
    start = next((place for place, row in enumerate(grid) if not _is_heading(row)), len(grid))
    rows = _without_numbering(grid[start:])
    if not rows:
        raise InputError(f"{path} holds no rows of zeros and ones")
    bits = []
    for row in rows:
        bits.append(_bits(row, len(rows[0].cells) == 1))
        if len(bits[-1]) != len(bits[0]):
            raise row.error(
                f"this row has {len(bits[-1])} entries, but line {rows[0].line} has {len(bits[0])}"
            )
    return BinaryMatrix._from_bits(np.array(bits, np.uint8))


def _is_entry(cell: str) -> bool:
    return cell.lower() in _WORDS or bool(_NUMBER.fullmatch(cell))


def _is_heading(row: Row) -> bool:
    """Whether a row is mostly words. A row of bits with a slip in it is not, and is reported later."""
    cells = [cell for cell in row.cells if cell]
    if len(cells) == 1:
        return 3 * sum(map(cells[0].count, "01")) < 2 * len(cells[0]) and not _is_entry(cells[0])
    return 2 * sum(map(_is_entry, cells)) < len(cells) or not any(map(_is_entry, cells[1:] or cells))


def _counts(cells: list[str]) -> bool:
    """Whether cells count up from 0 or 1, far enough not to be bits."""
    return any(
        cells == [*map(str, range(first, first + len(cells)))] and first + len(cells) > 2 for first in (0, 1)
    )


def _without_numbering(rows: list[Row]) -> list[Row]:
    """Drop a header that numbers the columns, and a first column that numbers or names the rows."""
    cornered = len(rows) > 1 and not rows[0].cells[0] and rows[0].cells[1:] in (["0"], ["0", "1"])
    if len(rows) > 1 and (cornered or _counts(rows[0].cells[not _is_entry(rows[0].cells[0]) :])):
        cornered, rows = not _is_entry(rows[0].cells[0]), rows[1:]
    firsts = [row.cells[0] for row in rows]
    named = len(rows) > 1 and all(firsts) and not any(map(_is_entry, firsts))
    if all(len(row.cells) > 1 for row in rows) and (cornered or named or _counts(firsts)):
        return [Row(row.file, row.line, row.cells[1:]) for row in rows]
    return rows


def _bits(row: Row, unseparated: bool) -> list[int]:
    """The entries of a row. Bits may run together if the first row's do, or in groups of equal length."""
    joined = "".join(row.cells)
    grouped = len(row.cells[0]) > 2 and all(len(cell) == len(row.cells[0]) for cell in row.cells[:-1])
    cells = [*joined] if (unseparated or grouped) and re.fullmatch("[0-9]+", joined) else row.cells
    bits = [_WORDS.get(cell, -1) for cell in cells]
    for place in (place for place, bit in enumerate(bits) if bit < 0):
        cell = cells[place]
        number = _NUMBER.fullmatch(cell) and not re.match("0[0-9]", cell)
        value = float(cell.replace(",", ".")) if number else _WORDS.get(cell.lower())
        if value not in (0, 1):
            raise row.error(
                f"entry {place + 1} must be 0 or 1, got {brief(cell) if cell else 'an empty cell'}"
            )
        bits[place] = int(value == 1)
    return bits
