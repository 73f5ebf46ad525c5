"""Systematic forms of a code, on one information set or on several that overlap as little as they can."""

from __future__ import annotations

import random
from dataclasses import dataclass

import numpy as np

from ..gf2 import packed
from ..gf2.packed import Bits, Indices, Packed


@dataclass(frozen=True, eq=False)
class SystematicForm:
    """A basis that is the identity on the ``information`` columns and ``redundant`` on the ``others``."""

    redundant: Packed
    information: Indices
    others: Indices
    #: How many of the information columns belong to earlier forms too.
    overlap: int = 0

    def word(self, rows: Indices, length: int) -> Bits:
        """The sum of some rows of the basis."""
        word = np.zeros(length, np.uint8)
        word[self.information[rows]] = 1
        word[self.others] = packed.unpack(np.bitwise_xor.reduce(self.redundant[rows]), len(self.others))
        return word


def systematic_form(basis: Bits, preferred: Indices, fresh: int) -> SystematicForm:
    """The form on the earliest columns of ``preferred``, whose first ``fresh`` columns are unused so far."""
    reduced, pivots = packed.echelon(packed.pack(basis[:, preferred]), len(preferred))
    rest = np.setdiff1d(np.arange(len(preferred)), pivots)
    redundant = packed.pack(packed.unpack(reduced, len(preferred))[:, rest])
    return SystematicForm(redundant, preferred[pivots], preferred[rest], int((pivots >= fresh).sum()))


def disjoint_forms(basis: Bits) -> list[SystematicForm]:
    """Forms whose fresh information columns are disjoint: the best of a few fixed shuffles of the columns."""
    dimension, length = basis.shape
    wanted = min(64, 2 ** max(0, dimension - 12))  # A small code is quicker to list than to cover.
    order, shuffler = [*range(length)], random.Random(0)
    attempts = []
    for _ in range(8 if basis.size < 2**18 else 1):
        forms: list[SystematicForm] = []
        unused, used = np.array(order), np.zeros(0, np.int64)
        while len(forms) < wanted and basis[:, unused].any():
            forms.append(systematic_form(basis, np.concatenate([unused, used]), len(unused)))
            taken = np.isin(unused, forms[-1].information)
            unused, used = unused[~taken], np.concatenate([used, unused[taken]])
        attempts.append(forms)
        if not any(form.overlap for form in forms[: length // dimension]):
            break
        shuffler.shuffle(order)
    return min(attempts, key=lambda forms: [*(form.overlap for form in forms), dimension])
