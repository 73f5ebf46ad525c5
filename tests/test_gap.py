"""Against the program ``gap``, with SmallGrp and GUAVA: ``pytest -m gap``."""

import json

import pytest

import frames_algebra as fa
from tests.processes import run_gap

pytestmark = pytest.mark.gap


def test_small_groups_have_gaps_numbers_and_automorphisms():
    groups = [*fa.small_groups(127)]
    lines = run_gap("".join(f'Print(IdGroup({group._gap_init_()}), "\\n");\n' for group in groups))
    assert ["SmallGroup({},{})".format(*json.loads(line)) for line in lines] == [
        group.name() for group in groups
    ]
    script = "".join(f'Print(Size(AutomorphismGroup({group.name()})), "\\n");\n' for group in groups)
    assert [*map(int, run_gap(script))] == [group.automorphism_group().order() for group in groups]


def test_elements_matrices_and_codes():
    algebra, frame = fa.GroupAlgebra("HW3"), fa.random_frame("HW3", 13, seed=0)
    x, y = algebra.random_element(1), algebra.random_element(2)
    values = [
        f"{x._gap_init_()} * {y._gap_init_()} = {(x * y)._gap_init_()}",
        f"{y._gap_init_()} * {x._gap_init_()} = {(x * y)._gap_init_()}",
        f"RankMat({frame.gramian()._gap_init_()})",
        f"WeightDistribution({frame.code()._gap_init_()})",
    ]
    lines = run_gap('LoadPackage("guava");;\n' + "".join(f'Print({value}, "\\n");\n' for value in values))
    assert [*map(json.loads, lines)] == [True, False, 13, frame.code().weight_distribution()]
