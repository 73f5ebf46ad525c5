"""Each kind of step sees every word that it claims to see."""

import itertools
import pickle

import numpy as np
import pytest

import frames_algebra as fa
from frames_algebra.codes.distance.costs import Step
from frames_algebra.codes.distance.scans import ScanPart, ScanUnit, scan_of
from frames_algebra.gf2 import packed
from tests import naive

#: Redundancies on both sides of the edges of limbs, also after the key bits are taken off.
WIDTHS = [6, 20, 63, 64, 65, 68, 70, 127, 128, 129, 133, 200]


def unit(selection, bound, enough):
    return ScanUnit(ScanPart(selection, 0.0, 0), bound, enough)


def lightest(scan, part, bits):
    """The least weight in a part, checked against the word that comes with it."""
    found = scan(unit(part, 999, 0))
    if found.weight < 999:
        assert len({*found.rows}) == len(found.rows)
        assert len(found.rows) + (bits[found.rows].sum(axis=0) % 2).sum() == found.weight
    return found.weight


def keyed_steps(ones, key_bits):
    for planes, *depths in itertools.product((1, 2), range(ones // 2), range(ones - ones // 2)):
        yield Step(ones, key_bits, 1.0, planes, tuple(depths))


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize("density", [0.1, 0.5])
def test_each_key_of_each_keyed_step_against_all_words(width, density):
    chooser = np.random.default_rng(width)
    bits = (chooser.random((9, width)) < density).astype(np.uint8)
    words = naive.words(9) @ np.hstack([np.eye(9, dtype=int), bits]) % 2
    for key_bits, ones in itertools.product((1, 4), (2, 3, 5, 6)):
        size = 9 + key_bits
        keys = np.vstack([bits[:, :key_bits], np.eye(key_bits, dtype=int)]) @ 2 ** np.arange(key_bits)
        expected = [999] * 2**key_bits
        for word in words[words[:, :size].sum(axis=1) == ones]:
            key = np.bitwise_xor.reduce(keys[np.flatnonzero(word)[: ones // 2]])
            expected[key] = min(expected[key], word.sum())
        for step in keyed_steps(ones, key_bits):
            scan = scan_of(packed.pack(bits), step)
            assert [lightest(scan, part, bits) for part, *_ in scan.parts(0)] == expected, step


@pytest.mark.parametrize("memory", [1, 2**29])
@pytest.mark.parametrize(
    ("count", "ones", "key_bits", "width"), [(44, 6, 1, 64), (30, 8, 3, 150), (70, 5, 7, 71)]
)
def test_a_planted_word_is_found_in_lists_of_many_tiles(count, ones, key_bits, width, memory):
    chooser, size = np.random.default_rng(count), count + key_bits
    steps = [*keyed_steps(ones, key_bits)]
    ends = [np.r_[:lower, size - ones + lower : size] for lower in range(1, ones + 1)]
    places = [*ends, np.r_[count - ones : count], *(chooser.choice(size, ones, False) for _ in range(12))]
    for positions in places:
        bits, rows = chooser.integers(0, 2, (count, width), np.uint8), positions[positions < count]
        wanted = np.zeros(width, np.uint8)
        wanted[[*(positions[positions >= count] - count), chooser.integers(key_bits, width)]] = 1
        bits[rows[0]] ^= np.bitwise_xor.reduce(bits[rows]) ^ wanted
        scan = scan_of(packed.pack(bits), steps[chooser.integers(len(steps))])
        with fa.limits.override(memory=memory):
            found = scan(unit((0, 2**key_bits), ones + 2, 0))
        assert (found.weight, sorted(found.rows)) == (ones + 1, sorted(rows))


@pytest.mark.parametrize("width", WIDTHS)
def test_the_parts_of_a_plain_step_make_up_the_step(width):
    bits = np.random.default_rng(width).integers(0, 2, (10, width), np.uint8)
    for ones, grain in itertools.product(range(1, 11), (0, 0.2, 1)):
        weights = {
            rows: ones + (bits[[*rows]].sum(axis=0) % 2).sum()
            for rows in itertools.combinations(range(9, -1, -1), ones)
        }
        scan = scan_of(packed.pack(bits), Step(ones, 0, 1.0))
        parts = {part.selection: part.cost for part in scan.parts(grain)}
        assert sum(parts.values()) == pytest.approx(1)
        for part in parts:
            inside = [rows for rows in weights if rows[: len(part)] == part]
            assert lightest(scan, part, bits) == min(map(weights.pop, inside))
        assert not weights


@pytest.mark.parametrize(("memory", "depth"), [(2**10, 2), (2**21, 3), (2**30, 4)])
def test_a_long_sum_is_found_with_a_table_as_deep_as_the_memory_allows(memory, depth):
    chooser = np.random.default_rng(depth)
    for _ in range(3):
        bits = chooser.integers(0, 2, (49, 194), np.uint8)
        rows = sorted(chooser.choice(49, 13, False).tolist(), reverse=True)
        bits[rows[0]] ^= np.bitwise_xor.reduce(bits[rows])
        with fa.limits.override(memory=memory):
            scan = scan_of(packed.pack(bits), Step(13, 0, 1.0))
        scan = pickle.loads(pickle.dumps(scan))  # A worker keeps the depth for which the parts were cut.
        found = scan(unit(tuple(rows[:7]), 14, 0))
        assert (scan._depth, found.weight, sorted(found.rows)) == (depth, 13, sorted(rows))


def test_a_step_goes_on_from_any_item_with_parts_of_any_size():
    rows = packed.pack(np.ones((9, 5), np.uint8))
    sums = [*itertools.combinations(range(8, -1, -1), 5)]
    for done, grain in itertools.product(range(len(sums) + 1), (0, 0.1, 1)):
        parts = [*scan_of(rows, Step(5, 0, 1.0, done=done)).parts(grain)]
        seen = []
        for part in parts:
            seen += [entry for entry in sums if entry[: len(part.selection)] == part.selection]
            assert seen[-1] == sums[part.end - 1]
        assert seen == sums[len(sums) - len(seen) :]
        assert len(seen) >= len(sums) - done
        assert sum(part.cost for part in parts) == pytest.approx(1 if done < len(sums) else 0)
    for done, grain in itertools.product(range(17), (0, 0.3, 1)):
        parts = [*scan_of(rows, Step(4, 4, 1.0, done=done)).parts(grain)]
        assert [key for part in parts for key in range(*part.selection)] == [*range(done, 16)]
        assert all(part.end == part.selection[1] for part in parts)


def test_a_scan_ends_early_only_at_enough_and_travels_without_its_tables():
    bits = np.random.default_rng(0).integers(0, 2, (30, 40), np.uint8)
    for step, part in ((Step(6, 0, 1.0), ()), (Step(6, 3, 1.0, 1, (2, 2)), (0, 8))):
        scan = scan_of(packed.pack(bits), step)
        least = lightest(scan, part, bits)
        assert scan(unit(part, least + 2, least)).weight == least
        assert least < scan(unit(part, 999, 40)).weight <= 40
        assert len(pickle.dumps(scan)) < 1000
        assert lightest(pickle.loads(pickle.dumps(scan)), part, bits) == least
