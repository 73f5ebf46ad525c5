from collections import Counter

import numpy as np
import pytest

import frames_algebra as fa
from frames_algebra import CayleyTableGroup, InputError

LOOP = [[0, 1, 2, 3, 4], [1, 0, 3, 4, 2], [2, 4, 0, 1, 3], [3, 2, 4, 0, 1], [4, 3, 1, 2, 0]]


@pytest.mark.parametrize(
    ("table", "values"),
    [
        ([[1, 2, 0], [2, 0, 1], [0, 1, 2]], [2, 0, 1]),
        (np.array([[3, 1, 2], [1, 2, 3], [2, 3, 1]], np.uint8), [2, 1, 3]),
        ([[1.0, 2.0, 3.0], [2, 3, 1], [3, 1, np.int64(2)]], [1, 2, 3]),
        ([[*"yxe"], [*"xey"], [*"eyx"]], ["e", "x", "y"]),
        ([[*"*pqr"], [*"pqrp"], [*"rpqr"], [*"qrpq"]], ["r", "p", "q"]),
        ([[*"pqr"], [*"pqrp"], [*"qrpq"], [*"rpqr"]], ["r", "p", "q"]),
        ({x: {y: (x + y) % 30 for y in (10, 0, 20)} for x in (10, 0, 20)}, [0, 10, 20]),
    ],
)
def test_tables_count_from_0_or_1_or_use_labels(table, values):
    group = CayleyTableGroup(table)
    assert sorted(g.value() for g in group) == sorted(values)
    assert group.one().value() == values[0]
    assert group.is_isomorphic("Z3")


@pytest.mark.parametrize(
    "text",
    [
        "Table of Z2\n\n;x;e\nx;e;x\ne;x;e\n",
        "* | x e\n--+----\nx | e x\ne | x e\n",
        "[[2, 1], [1, 2]]",
        "1.0,0.0\n0.0,1.0",
    ],
)
def test_tables_from_files(text, tmp_path):
    (tmp_path / "table").write_text(text, "utf-16")
    group = CayleyTableGroup.read(tmp_path / "table")
    assert (group.order(), group.one().value()) in [(2, "e"), (2, 2 if "[" in text else 1)]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ([], "at least one row"),
        ([[0, 1], [1]], "row 1 has 1"),
        ([[0, 1], [0, 1]], "column of 0 holds 0 twice"),
        ([[0, 2, 1], [1, 0, 2], [2, 1, 0]], "no identity"),
        ([[0, 1], [7, 0]], "must use 2 labels"),
        ([[*"qrp"], [*"rpq"], [*"pqr"]], "cannot tell"),
    ],
)
def test_bad_tables(table, message):
    with pytest.raises(InputError, match=message):
        CayleyTableGroup(table)


def test_the_named_triple_is_not_associative():
    with pytest.raises(InputError, match="not associative") as caught:
        CayleyTableGroup(LOOP)
    x, y, z = map(int, str(caught.value).rsplit("(", 1)[1].rstrip(")").split(","))
    assert LOOP[LOOP[x][y]][z] != LOOP[x][LOOP[y][z]]


@pytest.mark.parametrize(
    ("multiply", "generators"),
    [(lambda x, y: LOOP[x][y], [1, 2]), (max, [1]), (lambda x, y: (x + y) % 5 if y == 1 else 0, [1])],
)
def test_a_subclass_that_is_no_group_gives_no_number(multiply, generators):
    class Broken(fa.FiniteGroup):
        def identity_value(self):
            return 0

        def generator_values(self):
            return generators

        def multiply_values(self, x, y):
            return multiply(x, y)

    with pytest.raises(InputError, match="no group"):
        fa.count_frames(Broken())


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: fa.semidirect_product("Z7", "Z3", [["a^3"]]), "no homomorphism"),
        (lambda: fa.semidirect_product("Z4", "Z2", [["a^2"]]), "one-to-one"),
        (lambda: fa.semidirect_product("S3", "Z2", [["b", "a"]]), "preserve products"),
        (lambda: fa.semidirect_product("Z4", "Z2", []), "one automorphism for each"),
        (lambda: fa.MatrixGroup([[[2, 0], [0, 1]]], modulus=4), "determinant 2"),
        (lambda: fa.MatrixGroup([[[1, 0]]], modulus=3), "square"),
        (lambda: fa.PermutationGroup([[1, 2, 3]]), "each of 0"),
        (lambda: fa.AbelianGroup([3, 2.5]), "integer"),
        (lambda: fa.group("Z3^2")((1, 0, 0)), "2 coordinates"),
    ],
)
def test_bad_constructions(build, message):
    with pytest.raises(InputError, match=message):
        build()


@pytest.mark.parametrize(
    ("name", "order"),
    [("GL(3,2)", 168), ("GL(2,5)", 480), ("SL(2,7)", 336), ("PSL(2,11)", 660), ("GL(1,7)", 6)],
)
def test_linear_groups(name, order):
    assert fa.group(name).order() == order


def test_the_library_has_every_group_once():
    groups = fa.small_groups(max_order=127)
    counts = Counter(map(len, groups))
    assert all(group.name().startswith(f"SmallGroup({len(group)},") for group in groups)
    assert [counts[order] for order in (1, 16, 32, 48, 64, 81, 96, 120, 127)] == [
        1,
        14,
        51,
        52,
        267,
        15,
        231,
        47,
        1,
    ]
    assert fa.SmallGroup(24, 12).structure_description() == "S4"
    assert (sum(counts[order] for order in range(64)), len(groups)) == (319, 1268)
