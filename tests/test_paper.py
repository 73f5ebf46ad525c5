"""The examples and tables of the paper, with the corrections of docs/errata.md."""

from collections import Counter

import numpy as np
import pytest

import frames_algebra as fa
from frames_algebra import BinaryFrame, BinaryMatrix, ParsevalGroupFrame, Representation
from tests import naive
from tests.reference import PAPER, records

from_orbits = ParsevalGroupFrame.from_doubling_orbits


def parameters(frame):
    return frame.dimension(), frame.code_weight()


def supports(group):
    return sorted(
        sorted(map(frame.group().index, frame.coefficients().support()))
        for frame in fa.parseval_frames(group)
    )


def test_two_cyclic_frames():
    rho = Representation("Z27", [np.roll(np.eye(9, dtype=int), 1, axis=0)])
    assert not BinaryFrame.from_orbit(rho, "101111110").is_parseval()
    frame = ParsevalGroupFrame.from_orbit(rho, "100000000")
    assert frame.synthesis_matrix() == BinaryMatrix(np.tile(np.eye(9), 3))
    assert frame.is_trivially_redundant()
    assert [other.gramian() for other in fa.parseval_frames("Z27", rank=9)] == [frame.gramian()]


@pytest.mark.parametrize("name", ["not_parseval", "parseval"])
def test_gabor_frames(name):
    data = PAPER["gabor"]
    rho = Representation("HW3", [data["rho_a"], data["rho_b"]])
    frame = BinaryFrame.from_orbit(rho, data[name]["vector"])
    assert rho("c") == BinaryMatrix(data["rho_c"])
    assert frame.synthesis_matrix() == BinaryMatrix(data[name]["synthesis"])
    assert frame.is_parseval() == (name == "parseval")
    assert frame.representation() == rho
    assert not frame.is_trivially_redundant()


def test_heisenberg_group_is_the_papers_matrix_group():
    generators = [
        [[1, 0, 0], [0, 1, 1], [0, 0, 1]],
        [[1, 1, 0], [0, 1, 0], [0, 0, 1]],
        [[1, 0, 1], [0, 1, 0], [0, 0, 1]],
    ]
    matrices, group = fa.MatrixGroup(generators, modulus=3), fa.HeisenbergGroup(3)
    assert [g.word() for g in group][:10] == [
        "1",
        "a",
        "a^2",
        "b",
        "a*b",
        "a^2*b",
        "b^2",
        "a*b^2",
        "a^2*b^2",
        "c",
    ]
    assert all(
        matrices(g.word()) * matrices(h.word()) == matrices((g * h).word()) for g in group for h in group
    )


def test_a_frame_of_z3_squared():
    data = PAPER["z3^2_frame"]
    frame = ParsevalGroupFrame.from_synthesis_matrix("Z3^2", data["synthesis"])
    assert frame.gramian() == BinaryMatrix(data["gramian"])
    assert [*map(frame.representation(), frame.group())] == [*map(BinaryMatrix, data["representation"])]


def test_d3():
    group = fa.DihedralGroup(3)
    assert [*map(group.right_regular_matrix, group)] == [*map(BinaryMatrix, PAPER["d3_right_regular"])]
    elements = [*map(fa.GroupAlgebra(group).from_vector, naive.words(6))]
    assert sum(x[group.one()] and x.is_symmetric() and x.augmentation() for x in elements) == 8
    synthesis = [frame.synthesis_matrix() for frame in fa.parseval_frames(group)]
    assert synthesis == [BinaryMatrix(["111000", "000111"]), BinaryMatrix.identity(6)]


def test_an_idempotent_of_z7_that_is_no_gramian():
    eta = fa.GroupAlgebra("Z7")("1 + a + a^2 + a^4")
    assert eta.is_idempotent()
    with pytest.raises(fa.InputError, match="not symmetric"):
        ParsevalGroupFrame.from_coefficients(eta)


def test_z6_and_z17():
    assert supports("Z6") == [[0], [0, 2, 4]]
    assert from_orbits("Z6", [0, 2]).synthesis_matrix() == BinaryMatrix(["101010", "010101"])
    first, third = [0, 1, 2, 4, 8, 9, 13, 15, 16], [0, 3, 5, 6, 7, 10, 11, 12, 14]
    assert supports("Z17") == sorted([[0], first, third, [*range(17)]])
    assert fa.count_frames("Z17^2") == 2**36


def test_the_multiplication_table_of_z3_squared():
    group = fa.group("Z3^2")
    orbits = group.symmetric_doubling_orbits()
    number = {g.value(): i for i, orbit in enumerate(orbits) for g in orbit}
    generated = [(0, 1, 2, 3, 4)]
    for row in generated:
        moved = (tuple(step[i] for i in row) for step in group.automorphism_group().doubling_orbit_table())
        generated += {*moved} - {*generated}
    printed = {
        ((1, 1), (1, 0)): [(1, 1), (1, 2), (0, 1), (1, 0)],
        ((2, 1), (1, 0)): [(1, 2), (0, 1), (1, 1), (1, 0)],
        ((1, 1), (0, 1)): [(1, 0), (1, 2), (0, 1), (1, 1)],
    }
    for matrix, images in printed.items():
        row = tuple(number[tuple(np.dot(matrix, orbit[0].value()) % 3)] for orbit in orbits)
        assert [row[number[g]] for g in [(1, 0), (1, 1), (1, 2), (0, 1)]] == [number[g] for g in images]
        assert row in generated


def test_z3_squared_against_z9():
    rows = [
        ((1, 9), [(0, 0), (1, 0), (1, 1), (0, 1), (1, 2)], [0, 1, 3]),
        ((3, 3), [(0, 0), (1, 0)], [0, 3]),
        ((5, 3), [(0, 0), (1, 0), (1, 1)], None),
        ((7, 2), [(0, 0), (1, 0), (1, 1), (0, 1)], [0, 1]),
        ((9, 1), [(0, 0)], [0]),
    ]
    assert naive.summary(fa.classify("Z3^2")) == [
        (*row[0], size) for row, size in zip(rows, [1, 4, 6, 4, 1], strict=True)
    ]
    for expected, orbits, cyclic in rows:
        assert parameters(from_orbits("Z3^2", orbits)) == expected
        assert cyclic is None or from_orbits("Z9", cyclic).is_switching_equivalent(
            from_orbits("Z3^2", orbits)
        )


def test_z3_cubed_against_z27():
    classes, met = fa.classify("Z3^3"), set()
    for row in PAPER["z3^3_vs_z27"]:
        frame = from_orbits("Z3^3", row["J"])
        assert parameters(frame) == (row["rank"], row["code_weight"])
        (match,) = (
            c for c in classes if c.rank == row["rank"] and c.frame.is_automorphically_equivalent(frame)
        )
        met.add(match)
        if row["J_cyclic"]:
            assert parameters(from_orbits("Z27", row["J_cyclic"])) == parameters(frame)
    assert (len(met), len(classes), len(fa.classify("Z27"))) == (28, 30, 8)


def test_z5_cubed_against_z125():
    classes = fa.classify("Z5^3")
    (expected,) = (record for record in records("abelian") if record["moduli"] == [5, 5, 5])
    sizes = Counter(len(c.frame.doubling_orbit_representatives()) for c in classes)
    assert [sizes[size] for size in range(1, 33)] == expected["classes_by_orbit_count"]
    assert len(classes) == 7152
    for row in PAPER["z5^3_vs_z125"]:
        assert parameters(from_orbits("Z5^3", row["J"])) == (row["rank"], row["code_weight"])
        assert parameters(from_orbits("Z125", row["J_cyclic"])) == (row["rank"], row["code_weight_cyclic"])
        assert classes.best()[row["rank"]].code_weight == row["code_weight"]


@pytest.mark.parametrize(("p", "q"), [(3, 1), (3, 2), (3, 3), (3, 4), (5, 2), (5, 3), (7, 2), (17, 2)])
def test_cyclic_frames_are_reindexed(p, q):
    for frame in fa.parseval_frames(fa.CyclicGroup(p**q)):
        moved, vectors = frame.to_elementary_abelian(), frame.vectors()
        phi = [sum(digit * p**i for i, digit in enumerate(np.atleast_1d(g.value()))) for g in moved.group()]
        assert moved.group() == fa.AbelianGroup([p] * q)
        assert moved.vectors() == tuple(vectors[x] for x in phi)


def test_the_reindexing_fails_at_a_wieferich_prime():
    with pytest.raises(fa.InputError, match=r"eta\(1\) = 1 but eta\(1094\) = 0"):
        from_orbits("Z_{1093^2}", [0, 1]).to_elementary_abelian()
    with pytest.raises(fa.InputError, match="odd prime"):
        from_orbits("Z15", [0]).to_elementary_abelian()
