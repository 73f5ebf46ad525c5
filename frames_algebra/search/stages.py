"""The stages of a search: a first glance at each rank, then sweeps, and then sampling for what is left."""

from __future__ import annotations

import contextlib
import dataclasses
import time
from collections.abc import Callable, Iterator

import numpy as np

from ..catalogue.writer import CatalogueWriter
from ..cayley.residues import ResidueCore
from ..classification.methods import method_for
from ..classification.weighing import SHORT_LENGTH, code_group, measure
from ..errors import InputError
from ..runtime.checks import as_int, as_seconds, brief
from ..runtime.files import PathLike
from ..runtime.parallel import Executor, Progress, checkpoint, deadline
from ..structure.counts import counts_by_rank
from .estimates import COST_PER_SECOND
from .group_search import GroupSearch, SearchLog, SearchSettings
from .plan import CLASSES_PER_SECOND, PLAIN_ORDER
from .scheduler import FIRST_LEVEL, Scheduler

#: With targets, sweeps get this share of the time. They prove optimality, which is then the lesser aim.
_AIMED_SWEEP_SHARE = 1 / 8
#: Long codes are swept after the passes of the scheduler that cost up to this share of a group's time.
_LEVEL_BEFORE_SWEEPS = 1 / 16
#: Without targets, those passes also end at this level, since a sweep may soon settle everything.
_LAST_EARLY_LEVEL = 2**30


def checked_settings(
    seconds: float, seed: int, rounds: int | None, executor: Executor | None
) -> SearchSettings:
    """The arguments of a search."""
    rounds = None if rounds is None else as_int(rounds, "rounds", minimum=1)
    return SearchSettings(as_seconds(seconds), as_int(seed, "seed", minimum=0), rounds, executor)


def share_of_time(progress: Progress | None, seconds: float, total: int) -> Callable[[], None]:
    """A function that tells ``progress`` how much of the time has passed, on a scale from 0 to ``total``."""
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function of (done, total), got {brief(progress)}")
    start = time.monotonic()

    def tick() -> None:
        if progress is not None:
            passed = min(1.0, (time.monotonic() - start) / seconds) if seconds else 1.0
            progress(int(passed * total), total)

    return tick


@contextlib.contextmanager
def search_log(catalogue: PathLike | None) -> Iterator[SearchLog]:
    """The log of a search, which is committed at the end of the ``with`` block."""
    with contextlib.nullcontext() if catalogue is None else CatalogueWriter(catalogue) as writer:
        measure(ResidueCore([1]), np.ones((1, 1), np.uint64))  # Compile before any clock starts.
        log = SearchLog(writer)
        yield log
        log.save()


def glance(search: GroupSearch, settings: SearchSettings) -> None:
    """Sample each rank of a group once, for floors that make later sweeps cheaper."""
    with deadline(settings.seconds):
        Scheduler([search], settings, search.log, aimed=False).run(FIRST_LEVEL)


def search_group(search: GroupSearch, settings: SearchSettings) -> None:
    """Search one group without targets, until its ranks are closed, or the rounds or the time run out."""
    length = code_group(search.core).order()
    is_large = method_for(search.core).fewest_classes() > CLASSES_PER_SECOND
    scheduler = Scheduler([search], settings, search.log, aimed=False)
    with deadline(settings.seconds):
        if length > PLAIN_ORDER:
            # Sweeps of long codes often do not end, so each rank first gets a weight that is cheap to prove.
            share = _LEVEL_BEFORE_SWEEPS * settings.seconds * COST_PER_SECOND / max(1, len(search.states))
            scheduler.run(max(FIRST_LEVEL, min(share, _LAST_EARLY_LEVEL)))
        elif is_large or length > SHORT_LENGTH:
            scheduler.run(FIRST_LEVEL)
        search.sweep(settings)
        scheduler.run()
    scheduler.read_unfinished_proof()


def search_for_targets(searches: list[GroupSearch], settings: SearchSettings, log: SearchLog) -> None:
    """Search some groups for frames above their floors. They share the time, ``settings.seconds`` in all."""
    for search in searches:
        counts_by_rank(search.core)  # The blocks are found before the clock starts.
    scheduler = Scheduler(searches, settings, log, aimed=True)
    short = [search for search in searches if code_group(search.core).order() <= PLAIN_ORDER]
    long = [search for search in searches if code_group(search.core).order() > PLAIN_ORDER]
    sweeping = dataclasses.replace(settings, seconds=_AIMED_SWEEP_SHARE * settings.seconds)
    with deadline(settings.seconds):
        scheduler.run(FIRST_LEVEL)
        _sweep_cheapest(short, scheduler, sweeping)
        if long:  # A sweep of long codes is slow, so it waits until sampling has had its likely gains.
            scheduler.run(_LEVEL_BEFORE_SWEEPS * settings.seconds * COST_PER_SECOND / len(searches))
            _sweep_cheapest(long, scheduler, sweeping)
        scheduler.run()
    scheduler.read_unfinished_proof()


def _sweep_cheapest(searches: list[GroupSearch], scheduler: Scheduler, settings: SearchSettings) -> None:
    """Sweep the groups with the fewest frames first. Each has an equal share of the time that is left."""

    def frames(search: GroupSearch) -> int:
        return sum(map(counts_by_rank(search.core).__getitem__, search.open_ranks()))

    waiting = sorted(filter(frames, searches), key=frames)
    end = time.monotonic() + settings.seconds
    planned = dataclasses.replace(settings, seconds=settings.seconds / max(1, len(waiting)))
    with deadline(settings.seconds):
        for number, search in enumerate(waiting):
            checkpoint()
            with deadline(max(0.0, end - time.monotonic()) / (len(waiting) - number)):
                search.sweep(planned)
            for rank in search.states:
                scheduler.goals[search.core.order(), rank].share_floor()
