"""One length and rank, over the groups that compete for it: what to draw next, and what to prove."""

from __future__ import annotations

import functools
import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ..catalogue.search_rows import Candidate
from .estimates import chance_above, chance_after, draw_cost, proof_cost
from .forced_summands import forced_summands
from .group_search import GroupSearch

#: The frames in the first round of sampling; the fewest and the most in a later one; its most work.
_FIRST_DRAWS = 8
_FEWEST_DRAWS = 64
_MOST_DRAWS = 8192
_ROUND_COST = 2**32


class Contender:
    """One rank of one group."""

    def __init__(self, search: GroupSearch, rank: int) -> None:
        self.search = search
        self.rank = rank
        self.state = search.states[rank]
        #: The rounds of sampling in this run.
        self.rounds = 0
        self._draws_by_ceiling = Counter[int]()
        self.frames_above = functools.cache(self._frames_above)
        self.chance_above = functools.cache(functools.partial(chance_above, search.core, rank))
        if self.state.floor < self.state.draws_floor:
            self.state.draws = 0  # Frames that missed a higher target say nothing about this one.

    def _frames_above(self, floor: int) -> int:
        """The number of frames that their forced summands do not keep from beating a floor."""
        if self.state.ceiling <= floor:
            return 0
        return forced_summands(self.search.core).frames_above(floor).counts.get(self.rank, 0)

    def draws(self, ceiling: int | None) -> int:
        """The frames that were drawn with a ceiling, or with none. They say nothing about another ceiling."""
        return self.state.draws if ceiling is None else self._draws_by_ceiling[ceiling]

    def count_round(self, draws: int, floor: int, ceiling: int | None) -> None:
        """Note that a round of sampling has begun, when the goal has a given floor."""
        self.rounds += 1
        self.state.rounds += 1
        if ceiling is None:
            self.state.draws += draws
            self.state.draws_floor = floor
        else:
            self._draws_by_ceiling[ceiling] += draws

    def is_open(self) -> bool:
        """Whether a frame may still beat the floor. If the forced summands forbid it, that is recorded."""
        if not self.state.is_closed and not self.frames_above(self.state.floor):
            self.state.rule_out(self.state.floor)
            self.search.log.note(self.search.group, {self.rank: self.state})
        return not self.state.is_closed

    def proof_cost(self, weight: int) -> float:
        """The work to prove that a frame has a given weight."""
        return proof_cost(self.search.core, self.rank, weight)

    def heaviest_provable(self, weight: int, affordable: float) -> int:
        """The largest weight whose proof is affordable, given a weight for which it is."""
        # The steps double and then halve. Plain bisection would try high weights, which are slow to cost.
        step = 1
        while self.proof_cost(weight + step) <= affordable:
            weight += step
            step *= 2
        while step := step // 2:
            weight += step if self.proof_cost(weight + step) <= affordable else 0
        return weight

    def chance(self, floor: int, ceiling: int | None) -> float:
        """The chance that the next frame beats a floor, and is no heavier than the ceiling, if any."""
        chance = self.chance_above(floor)
        if ceiling is not None:
            too_good = self.frames_above(ceiling) / self.frames_above(floor) * self.chance_above(ceiling)
            # With no weight at all, any group is worth a few draws: a poor frame has a cheap proof.
            least = 1 / (_FIRST_DRAWS + self.draws(ceiling)) if floor == 0 else 1e-6 * chance
            chance = max(chance - too_good, least)
        # Conjugate frames are equivalent, so a class has up to as many frames as the group has elements.
        classes = 1 + min(self.frames_above(floor), 10**30) / self.search.core.order()
        return chance_after(chance, self.draws(ceiling), classes)

    def round_size(self, floor: int, ceiling: int | None, chance: float, draw_cost: float) -> int:
        """The frames for the next round. Rounds grow, so that the cost of starting one soon is small."""
        wanted = max(self.draws(ceiling), 0.25 / chance, _FEWEST_DRAWS if self.state.draws else _FIRST_DRAWS)
        return max(1, int(min(wanted, _MOST_DRAWS, _ROUND_COST / draw_cost, 2 * self.frames_above(floor))))


class Aim(NamedTuple):
    """A round of sampling that could be done next."""

    #: The work that is expected until a frame beats the floor.
    expected: float
    contender: Contender
    floor: int
    #: The largest weight that is wanted, if heavier frames could not be proved.
    ceiling: int | None
    draws: int
    #: The work of the round.
    cost: float


class Goal:
    """The best frame of one length and rank, over some groups."""

    def __init__(self, contenders: list[Contender]) -> None:
        self._contenders = contenders
        #: The least weight that is of interest.
        self.target = 1 + max(contender.state.outside_floor for contender in contenders)
        #: The weight to beat.
        self.floor = 0
        self.share_floor()

    def share_floor(self) -> None:
        """Tell every group the best weight so far."""
        self.floor = max(contender.state.floor for contender in self._contenders)
        for contender in self._contenders:
            contender.state.outside_floor = self.floor

    def is_reached(self) -> bool:
        """Whether a frame was proved to have the target weight or more."""
        return self.floor >= self.target

    def open_contenders(self) -> list[Contender]:
        """The groups that may still have a better frame."""
        return [contender for contender in self._contenders if contender.is_open()]

    def candidates(self) -> Iterator[tuple[Contender, Candidate]]:
        """The unproved frames that look better than the floor."""
        for contender in self._contenders:
            for candidate in contender.state.candidates.values():
                if self.floor < candidate.upper and not contender.state.is_closed:
                    yield contender, candidate

    def best_candidate(self, affordable: float) -> tuple[Contender, Candidate] | None:
        """The heaviest candidate whose proof is affordable, and of equals the cheapest."""
        fitting = (pair for pair in self.candidates() if pair[1].cost <= affordable)
        return max(fitting, key=lambda pair: (pair[1].upper, -pair[1].cost), default=None)

    def aims(self, affordable: float, costliest: float, most_rounds: int | None) -> Iterator[Aim]:
        """The rounds that could find a better candidate, with a proof that costs ``costliest`` or less.

        If the best candidate is not affordable, a lighter one that is affordable counts as better too.
        """
        uppers = [(candidate.upper, candidate.cost) for _, candidate in self.candidates()]
        highest = max((upper for upper, _ in uppers), default=self.floor)
        provable = max((upper for upper, cost in uppers if cost <= affordable), default=self.floor)
        for contender in self.open_contenders():
            if most_rounds is not None and contender.rounds > most_rounds:  # The small first round is extra.
                continue
            for floor in sorted({provable, highest}):
                if not contender.frames_above(floor):
                    break
                proof = contender.proof_cost(floor + 1)
                is_fallback = floor < highest
                if proof == math.inf or proof > (min(affordable, costliest) if is_fallback else costliest):
                    break
                ceiling = contender.heaviest_provable(floor + 1, affordable) if is_fallback else None
                chance = contender.chance(floor, ceiling)
                each = draw_cost(contender.search.core, contender.rank, floor, ceiling)
                draws = contender.round_size(floor, ceiling, chance, each)
                yield Aim(each / chance, contender, floor, ceiling, draws, each * draws)
