"""The work unit of a search by sampling: draw random frames, and keep those that show no light codeword."""

from __future__ import annotations

import math
import random
from typing import NamedTuple

import numpy as np

from ..catalogue.search_rows import Candidate
from ..cayley.core import Core
from ..gf2 import packed
from ..gf2.packed import Packed
from ..runtime.parallel import checkpoint
from .candidate_filter import CLOSER_COST, SCREENING_COST, look_closer, survivors
from .forced_summands import forced_summands
from .screening import screened

#: The frames of a batch have the same rank in each block. A round has at least so many batches, of this size.
_FEWEST_BATCHES = 8
_LARGEST_BATCH = 1024
#: A survivor of the screening is searched for this share of the cost of its proof, before it is kept.
_CLOSER_SHARE = 1 / 32
#: A round ends when it has found so many frames whose proofs would cost too much.
_MOST_UNAFFORDABLE = 2


class SamplingRound(NamedTuple):
    """One round of sampling at one rank."""

    group: Core
    rank: int
    seed: str
    draws: int
    #: A frame is dropped at its first codeword of this weight or less.
    floor: int
    #: The most work that the search can spend on one proof.
    affordable: float
    #: The most work for a closer look at one frame.
    closer: float
    #: If only frames with affordable proofs are wanted, the largest weight that they can have.
    ceiling: int | None = None


def draw_batch(group: Core, rank: int, floor: int, size: int, chooser: random.Random) -> Packed:
    """Draw about ``size`` frames with the same rank in each block, and return those that may beat a floor.

    The frames are built up block by block. A *partial sum* has its summands from all blocks so far, and if
    it shows a light codeword, then all frames that would be built on it are dropped at once. Each partial
    sum that is left is finished with the same summands of the last block, so a frame is cheap to draw.
    """
    frames = forced_summands(group).frames_above(floor)
    if rank not in frames.counts:
        return packed.ints_to_rows([], group.order())
    parts = [(block, share) for block, share in frames.draw_ranks(rank, chooser) if share]
    # The summands that leave no choice go first. The others stay in their order, from small blocks to large.
    *early, (last, last_share) = sorted(parts, key=lambda part: part[0].counts[part[1]] > 1)
    sums = packed.ints_to_rows([0], group.order())
    drawn, reached = 1, 0
    for block, share in early:
        reached += share
        if block.counts[share] == 1:
            sums ^= block.draw_many(share, 1, chooser)
            continue
        summands = block.draw_many(share, math.isqrt(size), chooser)
        # The partial sums that passed are repeated, to take the places of those that did not.
        sums = np.unique(np.resize(sums, summands.shape) ^ summands, axis=0)
        drawn = len(sums)
        sums = screened(group, sums, reached, floor)
        if not len(sums):
            return sums
    summands = np.unique(last.draw_many(last_share, size // drawn, chooser), axis=0)
    return (sums[:, None] ^ summands).reshape(-1, sums.shape[1])


def sample_round(job: SamplingRound) -> list[Candidate]:
    """The frames that may beat the floor. Only those whose proofs take next to no time are proved.

    The floor rises with each frame whose proof could be afforded, as if it had been proved. That spares the
    work on the many frames that are no better.
    """
    group, rank, floor = job.group, job.rank, job.floor
    chooser = random.Random(job.seed)
    size = max(1, min(_LARGEST_BATCH, job.draws // _FEWEST_BATCHES))
    kept: list[Candidate] = []
    unaffordable = 0
    for _ in range(job.draws // size):
        checkpoint()
        passed = screened(group, draw_batch(group, rank, floor, size, chooser), rank, floor, job.ceiling)
        for _, survivor in survivors(group, passed, np.full(group.order() + 1, floor), SCREENING_COST):
            candidate = look_closer(group, survivor, floor, CLOSER_COST)
            if candidate and (more := min(_CLOSER_SHARE * candidate.cost, job.closer)) > CLOSER_COST:
                candidate = look_closer(group, candidate, floor, more)
            if candidate is None:
                continue
            kept.append(candidate)
            if candidate.cost <= job.affordable:
                floor = candidate.upper
            else:
                unaffordable += 1
            if unaffordable == _MOST_UNAFFORDABLE or (job.ceiling is not None and floor >= job.ceiling):
                return kept
    return kept
