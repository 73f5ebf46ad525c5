from collections import Counter

import pytest

import frames_algebra as fa
from tests.reference import records


@pytest.mark.parametrize("record", records("abelian"), ids=lambda record: str(record["moduli"]))
def test_abelian_counts(record):
    group = fa.AbelianGroup(record["moduli"])
    assert fa.count_frames(group) == sum(fa.count_frames_by_rank(group).values()) == record["gramians"]
    assert fa.count_classes(group) == record["automorphic_classes"]


def abelian_cases():
    for record in records("abelian"):
        if record["automorphic_classes"] < 10**6:
            yield pytest.param(record, id=str(record["moduli"]))


@pytest.mark.parametrize("record", [*abelian_cases()])
def test_abelian_classes(record):
    group = fa.AbelianGroup(record["moduli"])
    result = fa.classify(group, weights=record["order"] < 128)
    assert len(result) == record["automorphic_classes"]
    by_rank = Counter()
    for c in result:
        by_rank[c.rank] += c.size
    assert by_rank == fa.count_frames_by_rank(group)
    if "rank_weight_classes" in record:
        assert Counter((c.rank, c.code_weight) for c in result) == {
            (k, d): n for k, d, n in record["rank_weight_classes"]
        }
    if "best_weight_by_rank" in record:
        assert {rank: c.code_weight for rank, c in result.best().items()} == dict(
            record["best_weight_by_rank"]
        )
        sizes = Counter(len(c.frame._orbits()) for c in result)
        assert [sizes[size] for size in sorted(sizes)] == record["classes_by_orbit_count"]


@pytest.mark.slow
def test_z17_squared_is_streamed():
    sizes = Counter(c.size for c in fa.iter_classes("Z17^2", weights=False))
    assert (sizes.total(), sum(size * count for size, count in sizes.items())) == (7_038_748, 2**36)


@pytest.mark.parametrize("record", records("small_groups"), ids=lambda record: record["name"])
def test_small_groups(record):
    group = fa.PermutationGroup(record["generators"])
    assert fa.count_frames(group) == record["gramians"]
    assert fa.count_frames_by_rank(group) == dict(record["gramians_by_rank"])
    result = fa.classify(group)
    assert len(result) == fa.count_classes(group) == record["automorphic_classes"]
    assert Counter((c.rank, c.code_weight, c.size) for c in result) == {
        (k, d, s): n for k, d, s, n in record["classes"]
    }
    assert len(fa.classify(group, "switching")) == record["switching_classes"]


@pytest.mark.parametrize("record", records("large_groups"), ids=lambda record: record["name"])
def test_large_groups(record):
    group = fa.PermutationGroup(record["generators"])
    assert fa.count_frames(group) == record["gramians"]
    assert fa.count_frames_by_rank(group) == dict(record["gramians_by_rank"])


def test_all_groups_up_to_order_63():
    groups = fa.small_groups(max_order=63)
    assert sum(map(fa.count_frames, groups)) == 978_243
    assert sum(map(fa.count_classes, groups)) == 9_516
    assert sum(fa.count_classes(group, "switching") for group in groups) == 8_319


@pytest.mark.slow
def test_more_than_five_million_gramians():
    group = fa.SmallGroup(110, 2)
    with fa.limits.override(memory=2**31):
        result = fa.classify(group, weights=False)
    assert sum(c.size for c in result) == 57_851_908
    assert all(110 % c.size == 0 for c in result)
