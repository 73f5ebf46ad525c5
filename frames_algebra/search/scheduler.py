"""Sharing time among lengths, ranks and groups: screen first, and prove last.

The work goes in *passes*. Each pass has a *level*, a cost that doubles from one pass to the next. A pass
first samples wherever a better frame is expected for about that cost, and then proves the best candidates
whose proofs cost no more. So cheap gains come first, wherever the clock stops the run, and a frame is proved
only when finding a better one would cost more than its proof.

No decision looks at the clock. With the same seed, two runs do the same work in the same order.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from ..algebra.group_algebra import algebra_of
from ..catalogue.search_rows import Candidate
from ..cayley.core import Core
from ..codes.long_proofs import proof_cost, prove_distance
from ..frames.concrete import CoefficientFrame
from ..runtime.limits import limits
from ..runtime.parallel import Pool, checkpoint
from .candidate_filter import look_closer
from .estimates import COST_PER_SECOND, ENDLESS
from .goals import Aim, Contender, Goal
from .group_search import GroupSearch, SearchLog, SearchSettings
from .sampling import SamplingRound, sample_round

#: The level of the first pass. Starting a round of sampling costs about as much.
FIRST_LEVEL = 2**25
#: A pass samples for a weight if a frame is expected within the first multiple of the level, and its proof
#: would cost no more than the second. Each goal gets the third multiple for that.
_EXPECTED_LEVELS = 2
_PROOF_LEVELS = 4
_SAMPLING_LEVELS = 1 / 2
#: A goal that has reached its target works as if the level were this share of what it is. It ends when the
#: level passes the second share of the whole time.
_EXTRA_SHARE = 1 / 16
_LAST_IMPROVEMENT = 1 / 4
#: A proof up to this cost is one work unit. A longer one is spread over all workers, and stores its steps.
_SHORT_PROOF = 2**31
#: A proof that cannot be resumed is begun only if it costs no more than this multiple of the whole time.
_OVERDRAFT = 4
#: The rounds of sampling that are under way at once, on one machine.
_LANES = 8


class _PassBudget(NamedTuple):
    """The costs that govern one pass."""

    level: float
    #: One goal's share of the work, and the work that the whole time is taken to buy.
    share: float
    total: float

    @property
    def affordable(self) -> float:
        """The cost up to which a proof is expected to get done."""
        return min(limits.codewords, max(self.share, min(self.level, self.total)))


def _prove_short(job: tuple[Core, Candidate, int]) -> Candidate | None:
    group, candidate, floor = job
    return look_closer(group, candidate, floor, math.inf)


class Scheduler:
    """Sampling and proving for the searches of some groups, until nothing is left to do or a deadline.

    An ``aimed`` search has targets. It leaves a goal that it has reached, unless a better frame is likely
    within the time.
    """

    def __init__(
        self, searches: list[GroupSearch], settings: SearchSettings, log: SearchLog, *, aimed: bool
    ) -> None:
        self._settings = settings
        self._log = log
        self._aimed = aimed
        contenders: dict[tuple[int, int], list[Contender]] = {}
        for search in searches:
            for rank in search.states:
                contenders.setdefault((search.core.order(), rank), []).append(Contender(search, rank))
        self.goals = {key: Goal(rivals) for key, rivals in contenders.items()}
        self._level = float(FIRST_LEVEL)
        self._unfinished: tuple[Contender, Candidate] | None = None

    def run(self, last_level: float = math.inf) -> None:
        """Make the passes up to a level. A later call goes on with the next pass."""
        goals = [*self.goals.values()]
        for goal in goals:
            goal.share_floor()  # A sweep may have found frames since the last call.
        with Pool(self._settings.executor) as pool:
            # The size of a cluster counts only where the run need not be repeatable.
            is_fixed = self._settings.executor is None or self._settings.rounds is not None
            while self._level <= last_level:
                cores = 1 if is_fixed else pool.cores()
                total = self._settings.seconds * COST_PER_SECOND * cores
                if not (goals := [goal for goal in goals if self._is_wanted(goal, total)]):
                    return
                # An equal share of the time, with room for sampling and for errors in the estimates.
                share = total / (4 * len(goals))
                budget = _PassBudget(self._level, share, total)
                worked = self._sample(pool, goals, budget, max(_LANES, 2 * cores))
                worked += self._prove(pool, goals, budget)
                if self._level == math.inf and not worked:
                    return
                self._level = 2 * self._level if self._level < ENDLESS else math.inf
        for goal in goals:
            goal.open_contenders()  # The last pass may have reached what the forced summands allow.

    def _is_wanted(self, goal: Goal, total: float) -> bool:
        checkpoint()
        is_done = self._aimed and goal.is_reached() and not any(goal.candidates())
        return not (is_done and self._level > _LAST_IMPROVEMENT * total) and bool(goal.open_contenders())

    def _budget_of(self, goal: Goal, budget: _PassBudget) -> _PassBudget:
        """The budget of one goal. Going beyond one target matters less than reaching another."""
        is_extra = self._aimed and goal.target > 1 and goal.is_reached()
        return budget._replace(level=_EXTRA_SHARE * budget.level) if is_extra else budget

    def _note(self, contender: Contender, *, urgent: bool) -> None:
        self._log.note(contender.search.group, {contender.rank: contender.state}, urgent=urgent)
        self._settings.tick()

    # Sampling

    def _rounds(self, goals: list[Goal], budget: _PassBudget) -> Iterator[tuple[Goal, Aim]]:
        """The rounds of one pass. The goals take turns, and each samples its most promising group."""
        allowance = min(_SAMPLING_LEVELS * budget.level, budget.share)
        waiting = deque((goal, allowance) for goal in goals)
        while waiting:
            checkpoint()
            goal, left = waiting.popleft()
            own = self._budget_of(goal, budget)
            # With neither a target nor a frame, look for one that can be proved in this very pass.
            affordable = own.affordable if goal.floor else min(own.level, own.affordable)
            aims = goal.aims(affordable, _PROOF_LEVELS * own.level, self._settings.rounds)
            aim = min(aims, key=lambda aim: aim.expected, default=None)
            if aim is not None and aim.expected <= _EXPECTED_LEVELS * own.level:
                yield goal, aim
                if (left := left - aim.cost - FIRST_LEVEL) > 0:
                    waiting.append((goal, left))

    def _sample(self, pool: Pool, goals: list[Goal], budget: _PassBudget, lanes: int) -> int:
        """Do the sampling of one pass, and return the number of rounds."""
        closer = min(budget.level / 2, budget.affordable / 32)
        running: deque[tuple[Goal, Contender]] = deque()

        def jobs() -> Iterator[SamplingRound]:
            for goal, (_, contender, floor, ceiling, draws, _) in self._rounds(goals, budget):
                contender.count_round(draws, goal.floor, ceiling)
                running.append((goal, contender))
                seed = f"{self._settings.seed}/{contender.rank}/{contender.state.rounds}"
                group, rank = contender.search.core, contender.rank
                affordable = self._budget_of(goal, budget).affordable
                yield SamplingRound(group, rank, seed, draws, floor, affordable, closer, ceiling)

        count = 0
        for found in pool.map(sample_round, jobs(), lanes):
            goal, contender = running.popleft()
            kept = [contender.state.offer(candidate) for candidate in found]
            goal.share_floor()
            self._note(contender, urgent=any(kept) and budget.level > _SHORT_PROOF)
            count += 1
        return count

    # Proving

    def _prove(self, pool: Pool, goals: list[Goal], budget: _PassBudget) -> int:
        """Do the proofs of one pass, the cheapest first, and return their number."""
        dearest = (
            limits.codewords if self._log.is_stored else min(limits.codewords, _OVERDRAFT * budget.total)
        )
        chosen = []
        for goal in goals:
            own = self._budget_of(goal, budget)
            most = min(own.level, dearest)
            # A frame is passed over if a better one can be proved later, within the goal's share of the time.
            # But with neither a target nor a frame, one cheap proof makes sure of an answer.
            best = goal.best_candidate(max(most, own.affordable) if goal.floor else most)
            if best is not None and best[1].cost <= most:
                chosen.append((goal, *best))
        chosen.sort(key=lambda entry: entry[2].cost)
        short = [entry for entry in chosen if entry[2].cost <= _SHORT_PROOF]
        jobs = ((contender.search.core, candidate, goal.floor) for goal, contender, candidate in short)
        for (goal, contender, candidate), proved in zip(short, pool.map(_prove_short, jobs), strict=True):
            del contender.state.candidates[candidate.upper]
            if proved is not None:
                contender.state.offer(proved)
            goal.share_floor()
            self._note(contender, urgent=False)
        for goal, contender, candidate in chosen[len(short) :]:
            self._prove_long(contender, candidate)
            goal.share_floor()
        return len(chosen)

    def _prove_long(self, contender: Contender, candidate: Candidate, seconds: float | None = None) -> None:
        """Prove a candidate's weight on all workers, and store the finished steps as they come.

        The proof ends early at a lighter codeword, since another candidate may then be the best.
        """
        code = CoefficientFrame(algebra_of(contender.search.group), candidate.eta).code()

        def save(steps: str) -> None:
            latest = candidate._replace(steps=steps, cost=proof_cost(code, candidate.upper, steps))
            contender.state.candidates[candidate.upper] = latest
            self._unfinished = contender, latest
            self._note(contender, urgent=True)

        outcome = prove_distance(
            code,
            saved=candidate.steps,
            save=save,
            floor=candidate.upper - 1,
            seconds=seconds,
            executor=self._settings.executor,
        )
        self._unfinished = None
        # Until the proof has met the light codeword that screening saw, the old upper bound is better.
        upper = min(outcome.upper, candidate.upper) if seconds == 0 else outcome.upper
        cost = 0.0 if outcome.lower >= upper else proof_cost(code, upper, outcome.saved)
        contender.state.revise(
            Candidate(candidate.eta, min(outcome.lower, upper), upper, cost, outcome.saved)
        )
        self._note(contender, urgent=True)

    def read_unfinished_proof(self) -> None:
        """After a deadline, bring the bounds of the candidate whose proof it stopped up to date."""
        if self._unfinished is not None:
            self._prove_long(*self._unfinished, seconds=0)
