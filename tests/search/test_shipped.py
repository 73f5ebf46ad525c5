"""The atlas that comes with the package."""

import re

import pytest

import frames_algebra as fa
from frames_algebra.codes.long_proofs import group_code_cost
from frames_algebra.search.shipped import AtlasRow, shipped_rows
from tests.processes import ROOT
from tests.search import update_atlas

ROWS = shipped_rows()
slow = pytest.mark.slow


def test_it_has_every_length_to_255_and_is_optimal_to_127():
    assert {n for n, _ in ROWS} == {*range(1, 256)}
    assert all(row.optimal for (n, _), row in ROWS.items() if n <= 127)
    assert not all(row.optimal for row in ROWS.values())


def test_no_tensor_product_of_two_entries_beats_an_entry():
    factors = [(*key, row.code_weight) for key, row in ROWS.items() if 1 < key[0] <= 127]
    products = [(n * m, k * j, d * e) for n, k, d in factors for m, j, e in factors if n * m <= 255]
    assert all(ROWS[length, rank].code_weight >= weight for length, rank, weight in products)
    assert len(products) > 1000


def proof_cost(key):
    return group_code_cost(*key, ROWS[key].code_weight)


def check_weights(keys):
    for length, rank in keys:
        best = fa.atlas_entry(length, rank)
        assert (len(best.frame), best.frame.rank()) == (length, rank)
        assert best.frame.code_weight() == best.code_weight
    assert keys


def test_some_of_its_frames_have_the_weights_that_it_states():
    check_weights([key for key in ROWS if key[0] <= 63])
    check_weights([key for key in [*ROWS][400::67] if proof_cost(key) < 10**8])


@slow
def test_all_frames_with_short_proofs_have_the_weights_that_it_states():
    """The long proofs, of the entries above the table, are repeated by ``update_atlas confirm``."""
    check_weights([key for key in ROWS if proof_cost(key) < 10**10])


@pytest.mark.parametrize(
    "orders", [[21, 27, 30], pytest.param([*range(1, 64), 75, 81, 84, 90, 99], marks=slow)], ids=len
)
def test_it_has_the_best_of_all_classes_from_the_first_group_that_reaches_it(orders):
    best = {}
    for group in (group for order in orders for group in fa.small_groups(order, min_order=order)):
        for rank, entry in fa.classify(group).best().items():
            if entry.code_weight > best.get((len(group), rank), (0,))[0]:
                best[len(group), rank] = entry.code_weight, group.name()
    assert best == {key: (row.code_weight, row.group) for key, row in ROWS.items() if key[0] in orders}


def test_the_codes_that_the_page_names_are_in_it():
    page = (ROOT / "docs" / "atlas.md").read_text("utf-8")
    named = re.findall(r"\| \[([0-9]+),([0-9]+),([0-9]+)\] \| `(SmallGroup\S+)` \|", page)
    for length, rank, weight, group in named:
        assert ROWS[int(length), int(rank)][::2] == (int(weight), group)
    assert len(named) > 5


def test_the_checks_that_the_page_states_were_made_on_these_frames():
    page = (ROOT / "docs" / "atlas.md").read_text("utf-8")
    stated = re.findall(r"(?m)^\| \[([0-9]+),([0-9]+),.* \| shuffled(, GUAVA)? \|$", page)
    confirmed = update_atlas.read_confirmations()
    for length, rank, guava in stated:
        key = int(length), int(rank)
        assert confirmed[update_atlas.identity(key, ROWS[key])] >= bool(guava)
    assert len(stated) > 20


def test_the_second_proof_is_of_an_equivalent_code_in_another_order():
    frame = fa.atlas_entry(21, 9).frame
    code = update_atlas.shuffled_code(frame)
    assert code != frame.code()
    assert code.weight_distribution() == frame.code().weight_distribution()


def test_merging_takes_better_frames_and_is_optimal_only_over_all_groups(tmp_path):
    first, second = fa.small_groups(21, min_order=21)
    truth = {key: row for key, row in ROWS.items() if key[0] == 21}
    fa.best_frames(second, catalogue=tmp_path / "cyclic.db")
    part = update_atlas.merged({}, [tmp_path / "cyclic.db"])
    assert not any(part[21, rank].optimal for rank in fa.count_frames_by_rank(first) if (21, rank) in part)
    assert any(row.code_weight < truth[key].code_weight for key, row in part.items())
    fa.best_frames(first, catalogue=tmp_path / "other.db")
    whole = update_atlas.merged(part, [tmp_path / "other.db", tmp_path / "cyclic.db"])
    assert {key: row[:2] for key, row in whole.items()} == {key: row[:2] for key, row in truth.items()}
    assert update_atlas.merged(truth, [tmp_path / "cyclic.db"]) == truth
    with pytest.raises(SystemExit, match="contradicts"):
        update_atlas.merged({(21, 1): AtlasRow(20, True, first.name(), 1)}, [tmp_path / "cyclic.db"])


@pytest.mark.parametrize(
    ("length", "rank", "message"), [(256, 2, "not 256"), (63, 14, r"\[11, 13, 15, 17\]")]
)
def test_a_missing_entry_is_explained(length, rank, message):
    with pytest.raises(fa.InputError, match=message):
        fa.atlas_entry(length, rank)
