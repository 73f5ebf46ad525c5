"""Searches with ``at_least``, and the parts that aim them."""

import itertools
import random
from collections import Counter

import numpy as np
import pytest

import frames_algebra as fa
from frames_algebra.catalogue.search_rows import Candidate
from frames_algebra.catalogue.writer import CatalogueWriter
from frames_algebra.classification.weighing import measure
from frames_algebra.gf2 import packed
from frames_algebra.groups.positions import core_of
from frames_algebra.runtime.parallel import Pool, checkpoint
from frames_algebra.search import estimates, forced_summands, scheduler, stages
from frames_algebra.search.group_search import GroupSearch, SearchLog, SearchSettings
from frames_algebra.search.sampling import SamplingRound, draw_batch, sample_round
from frames_algebra.search.screening import screened
from frames_algebra.structure.projections import projection_space


def weights(records):
    return {key: record.code_weight for key, record in records.items()}


def all_frames(core, rank):
    return np.concatenate([*projection_space(core).chunks(rank)])


@pytest.mark.parametrize("name", ["HW3", "A5", "Z4 x Z21", "SmallGroup(42,1)"])
def test_a_target_keeps_just_the_ranks_that_reach_it(name):
    truth = weights(fa.classify(name).best())
    for target in (1, 4, 10**30):
        found = fa.best_frames(name, seconds=6000, at_least=target)
        assert weights(found) == {rank: weight for rank, weight in truth.items() if weight >= target}
        assert all(record.optimal for record in found.values())
    assert weights(fa.best_frames(name, seconds=6000, at_least=truth)) == truth
    assert fa.best_frames(name, seconds=6000, at_least={k: d + 1 for k, d in truth.items()}) == {}


def test_a_mapping_names_the_ranks_unless_they_are_given():
    assert weights(fa.best_frames("Z9", at_least={3: 3, 4: 1})) == {3: 3}
    assert weights(fa.best_frames("Z9", [1, 3], at_least={3: 4, 7: 1})) == {1: 9}
    assert fa.best_frames("Z9", at_least={}) == {}


def test_an_atlas_with_targets_agrees_with_one_without():
    groups = [*fa.small_groups(21, min_order=18), *fa.small_groups(27, min_order=27)]
    truth = weights(fa.atlas(groups, seconds=6000))
    targets = {key: weight + number % 2 for number, (key, weight) in enumerate(truth.items()) if number % 5}
    found = fa.atlas(groups, seconds=6000, at_least=targets)
    assert weights(found) == {key: truth[key] for key, target in targets.items() if truth[key] >= target}
    assert all(record.optimal for record in found.values())
    assert weights(fa.atlas(groups, 6000, at_least=4)) == {key: d for key, d in truth.items() if d >= 4}
    assert not fa.atlas(["Z27"], at_least=2)[27, 3].optimal


@pytest.mark.parametrize("targets", [0, {9: 3}, {(9,): 3}, {(3, 9): 1}, {(9, 3): 0}, {(9, "3"): 1}])
def test_bad_targets_of_an_atlas(targets):
    with pytest.raises(fa.InputError, match="at_least"):
        fa.atlas(["Z9"], at_least=targets)


def test_a_target_that_forced_summands_forbid_is_given_up_without_a_draw(monkeypatch, tmp_path):
    monkeypatch.setattr(scheduler, "sample_round", None)
    # Rank 45 takes five dimensions from the quotient Z5 x Z5, and those hold a codeword of weight 25.
    assert fa.best_frames("HW5", [45], seconds=6000, at_least=26, catalogue=tmp_path / "c.db") == {}
    with CatalogueWriter(tmp_path / "c.db") as writer:
        assert writer.stored_search(fa.group("HW5"))[45].ceiling == 25
    monkeypatch.undo()
    best = fa.best_frames("HW5", [45], seconds=6000, at_least=25, catalogue=tmp_path / "c.db")[45]
    assert (best.code_weight, best.optimal) == (25, True)


@pytest.mark.parametrize("most_sums", [1, 8, 512])
@pytest.mark.parametrize("name", ["SmallGroup(42,1)", "Z3^2 x Z5", "Z2 x Z15", "A5"])
def test_forced_summands_rule_out_no_frame_that_beats_the_floor(name, most_sums, monkeypatch):
    monkeypatch.setattr(forced_summands, "_MOST_SUMS", most_sums)
    core = core_of(fa.group(name))
    summands = forced_summands.ForcedSummands(core)
    for rank, count in projection_space(core).counts.items():
        etas = all_frames(core, rank)
        exact = measure(core, etas).upper
        assert summands.frames_above(0).counts[rank] == count
        for floor in {*exact.tolist(), *(exact - 1).tolist()}:
            kept = summands.frames_above(floor)
            chunks = kept.chunks(rank, {}) if rank in kept.counts else []
            left = [eta for chunk in chunks for eta in packed.rows_to_ints(chunk)]
            assert len(left) == kept.counts.get(rank, 0)
            assert {*packed.rows_to_ints(etas[exact > floor])} <= {*left}


@pytest.mark.parametrize(("name", "rank"), [("S4", 8), ("A5", 20), ("SmallGroup(21,1)", 9), ("HW3", 9)])
def test_frames_drawn_in_batches_are_all_the_frames_about_equally_often(name, rank):
    core = core_of(fa.group(name))
    everything = packed.rows_to_ints(all_frames(core, rank))
    chooser = random.Random(1)
    batches = [draw_batch(core, rank, 0, 64, chooser) for _ in range(400)]
    assert all(0 < len(np.unique(batch, axis=0)) == len(batch) <= 64 for batch in batches)
    seen = Counter(packed.rows_to_ints(np.concatenate(batches)))
    assert seen.keys() <= {*everything}
    assert len(seen) > 0.9 * min(len(everything), seen.total() / 2)


def test_partial_sums_are_dropped_early_and_no_good_frame_with_them():
    core = core_of(fa.group("SmallGroup(81,7)"))
    everything = all_frames(core, 19)
    good = {*packed.rows_to_ints(everything[measure(core, everything).upper > 23])}
    chooser = random.Random(0)
    drawn = packed.rows_to_ints(np.concatenate([draw_batch(core, 19, 23, 256, chooser) for _ in range(200)]))
    assert good <= {*drawn}
    # The forced summands alone would leave a smaller share of good frames.
    allowed = forced_summands.forced_summands(core).frames_above(23).counts[19]
    assert sum(eta in good for eta in drawn) / len(drawn) > 1.3 * len(good) / allowed
    assert len(draw_batch(core, 19, 81, 256, chooser)) == 0


def test_a_round_with_a_ceiling_finds_the_rare_frames_that_are_light_enough_to_prove():
    core = core_of(fa.group("SmallGroup(129,1)"))
    job = SamplingRound(core, 43, "seed", 2048, 3, estimates.proof_cost(core, 43, 18) * 4, 0)
    assert min(candidate.upper for candidate in sample_round(job)) > 18
    best = sample_round(job._replace(ceiling=18))[-1]
    assert best.upper == measure(core, packed.ints_to_rows([best.eta], 129)).upper[0] == 18


@pytest.mark.parametrize(("name", "rank"), [("SmallGroup(81,7)", 27), ("SmallGroup(135,3)", 19)])
def test_screening_drops_most_light_frames_and_no_other(name, rank):
    core = core_of(fa.group(name))
    chooser = random.Random(2)
    etas = packed.ints_to_rows({projection_space(core).draw(rank, chooser) for _ in range(100)}, core.order())
    exact = dict(zip(packed.rows_to_ints(etas), measure(core, etas).upper.tolist(), strict=True))
    for floor in {*exact.values(), max(exact.values()) - 1}:
        passed = {*packed.rows_to_ints(screened(core, etas, rank, floor))}
        heavy = {eta for eta, weight in exact.items() if weight > floor}
        assert heavy <= passed
        assert len(passed - heavy) <= (len(exact) - len(heavy)) / 2
        assert {*packed.rows_to_ints(screened(core, etas, rank, 0, ceiling=floor))} == exact.keys() - passed
    assert len({*exact.values()}) > 1


def test_the_chance_of_a_weight_is_near_what_draws_show():
    core = core_of(fa.group("SmallGroup(57,1)"))
    exact = measure(core, all_frames(core, 19)).upper
    for floor in (10, 11):
        assert 0.5 < np.mean(exact > floor) / estimates.chance_above(core, 19, floor) < 2
    chances = [estimates.chance_after(0.01, draws, 1e9) for draws in (0, 100, 10**4)]
    assert all(before > after for before, after in itertools.pairwise(chances))


def test_a_code_above_the_table_is_found_from_its_parameters_with_one_proof(monkeypatch):
    proofs, prove = [], scheduler._prove_short
    monkeypatch.setattr(scheduler, "_prove_short", lambda job: proofs.append(job[1].upper) or prove(job))
    with fa.limits.override(steps=10**5):  # No sweep, which would take longer than the sampling.
        found = fa.best_frames("SmallGroup(111,1)", [39], 6000, at_least=25, rounds=4)
    assert weights(found) == {39: 25}
    assert found[39].frame.code_weight() == 25
    assert proofs == [25]


def scheduler_with(name, rank, target, state):
    """A scheduler for one target, whose search starts from a state, and its one goal."""
    search = GroupSearch(fa.group(name), {rank: target - 1}, SearchLog(None))
    vars(search.states[rank]).update(state)
    running = scheduler.Scheduler([search], SearchSettings(1000, 0, 1, None), search.log, aimed=True)
    return running, running.goals[search.core.order(), rank]


def test_a_stored_frame_just_below_the_target_does_not_count_as_reaching_it():
    reached = [scheduler_with("HW3", 9, 6, {"weight": weight})[1].is_reached() for weight in (0, 5, 6)]
    assert reached == [False, False, True]


def test_a_goal_beyond_its_target_does_not_wait_for_a_proof_that_it_cannot_afford(monkeypatch):
    level = 2.0**50
    cheap, dear = Candidate(1, 1, 8, level / 32), Candidate(1, 1, 9, level / 2)
    running, goal = scheduler_with("HW3", 9, 6, {"weight": 6, "candidates": {8: cheap, 9: dear}})
    proved = []
    monkeypatch.setattr(running, "_prove_long", lambda contender, candidate: proved.append(candidate))
    with fa.limits.override(codewords=2**60), Pool() as pool:
        running._prove(pool, [goal], scheduler._PassBudget(level, share=1, total=level))
    assert proved == [cheap]


def test_draws_that_failed_under_one_ceiling_do_not_lower_the_chance_of_another():
    (contender,) = scheduler_with("SmallGroup(129,1)", 43, 4, {})[1].open_contenders()
    ceilings = (16, 20, None)
    before = [contender.chance(3, ceiling) for ceiling in ceilings]
    contender.count_round(10**6, 3, 16)
    after = [contender.chance(3, ceiling) for ceiling in ceilings]
    assert after[0] < before[0]
    assert after[1:] == before[1:]


def test_one_slow_sweep_leaves_time_for_those_of_the_other_groups(monkeypatch):
    begun = []

    def sweep(search, settings):
        begun.append(search)
        while len(begun) == 1:
            checkpoint()

    monkeypatch.setattr(GroupSearch, "sweep", sweep)
    log, settings = SearchLog(None), SearchSettings(4, 0, None, None)
    searches = [GroupSearch(fa.group(name), {9: 0}, log) for name in ("Z27", "HW3")]
    stages._sweep_cheapest(searches, scheduler.Scheduler(searches, settings, log, aimed=True), settings)
    assert begun == searches
