"""Against the real Sage or passagemath: ``pytest -m sage``."""

import importlib
from types import SimpleNamespace

import pytest

import frames_algebra as fa
from tests import naive
from tests.pages import run_examples
from tests.processes import ROOT

pytestmark = pytest.mark.sage


@pytest.fixture(scope="module")
def sage():
    names = {}
    for module in ("all", "all__sagemath_modules", "all__sagemath_groups", "all__sagemath_combinat"):
        try:
            names |= vars(importlib.import_module(f"sage.{module}"))
        except ModuleNotFoundError:
            continue
    return SimpleNamespace(**names | {"libgap": importlib.import_module("sage.libs.gap.libgap").libgap})


def presented(sage):
    free = sage.FreeGroup(["x", "y"])
    x, y = free.gens()
    return free / [x**3, y**2, (x * y) ** 3]


@pytest.mark.parametrize(
    ("make", "name"),
    [
        (lambda s: s.SymmetricGroup(4), "S4"),
        (lambda s: s.DihedralGroup(5), "D5"),
        (lambda s: s.PermutationGroup([[("a", "b", "c")], [("a", "b")]]), "S3"),
        (lambda s: s.AbelianGroup([3, 9]), "Z3 x Z9"),
        (lambda s: s.SL(2, s.GF(3)), "SL(2,3)"),
        (lambda s: s.SL(2, s.GF(4)), "A5"),
        (presented, "A4"),
        (lambda s: s.libgap.SmallGroup(27, 3), "HW3"),
        (lambda s: s.libgap.AlternatingGroup(4), "A4"),
        (lambda s: s.libgap.GL(2, 3), "GL(2,3)"),
        (lambda s: s.libgap.TrivialGroup(), "Z1"),
    ],
)
def test_groups_and_their_elements_come_in(sage, make, name):
    source = make(sage)
    group = fa.group(source)
    assert naive.summary(fa.classify(source)) == naive.summary(fa.classify(name))
    elements = [*source.AsList()] if hasattr(source, "AsList") else [*source]
    assert len({*map(group, elements)}) == len(group)
    assert all(group(g * h) == group(g) * group(h) for g in elements for h in elements[-3:])


def test_infinite_groups_and_other_objects_are_refused(sage):
    for source in (sage.FreeGroup(2), sage.AbelianGroup([0]), sage.ZZ(3), sage.SymmetricGroup(20)):
        with pytest.raises(fa.FramesAlgebraError):
            fa.group(source)


def test_sage_integers_work_as_ints(sage):
    n = sage.Integer
    assert fa.AbelianGroup([n(3), n(9)])((n(1), n(2))) ** n(2) == fa.group("Z3 x Z9")((2, 4))
    assert fa.CyclicGroup(n(9))(n(4)).value() == 4
    assert fa.PermutationGroup([[n(1), n(2), n(0)]]).order() == 3
    assert fa.CayleyTableGroup([[n(0), n(1)], [n(1), n(0)]]).order() == 2
    assert fa.DihedralGroup(n(3))((n(1), n(1))).word() == "a*b"
    assert fa.best_frames(fa.SmallGroup(n(9), n(2)), [n(5)], seconds=n(60), seed=n(1))[n(5)].code_weight == 3
    assert fa.best_frames("Z3", seconds=sage.RR(60.5)) == fa.best_frames("Z3")
    frame = fa.random_frame("Z3^2", rank=n(5), seed=n(0))
    x = frame.coefficients()
    assert n(1) + x == x + n(1) == n(3) * x ** n(2) + 1
    assert x + x == n(0)
    assert frame.decode(frame.encode([n(1)] * 5), erasures=[n(0)]) == (1,) * 5
    assert frame.gramian()[n(0), n(0)] == 1
    assert fa.classify("Z9")[n(1)].rank == 3


@pytest.mark.parametrize("name", ["D4", "HW3", "S4", "SL(2,3)", "Z3 x Z4"])
def test_algebra_elements_go_both_ways_and_keep_products(sage, name):
    algebra = fa.GroupAlgebra(name)
    x, y = algebra.random_element(1), algebra.random_element(4)
    assert x * y != y * x or algebra.group().is_abelian()
    assert x._sage_() * y._sage_() == (x * y)._sage_()
    assert algebra(x._sage_() * y._sage_()) == x * y
    assert sage.libgap(x) * sage.libgap(y) == sage.libgap(x * y)
    assert algebra(sage.libgap(x) * sage.libgap(y)) == x * y
    assert algebra(sage.libgap(algebra.zero())) == algebra(algebra.zero()._sage_()) == 0
    assert sage.libgap(algebra.group()).Size() == algebra.dimension()
    assert str(sage.latex(x)) == x._latex_()


def test_elements_of_sages_own_algebra(sage):
    source = sage.SymmetricGroup(4)
    theirs, ours = source.algebra(sage.GF(2)), fa.GroupAlgebra(source)
    x, y = (sum(map(theirs, [*source][start::5])) for start in (0, 2))
    assert ours(x * y) == ours(x) * ours(y) != ours(y) * ours(x)
    with pytest.raises(fa.InputError, match="GF"):
        ours(source.algebra(sage.GF(3)).one())


def test_matrices_and_codes_go_both_ways(sage):
    frame = fa.random_frame("HW3", 7, seed=0)
    matrix, code = frame.synthesis_matrix(), frame.code()
    assert matrix._sage_().rank() == sage.libgap(matrix).RankMat() == 7
    assert (
        fa.BinaryMatrix(matrix._sage_())
        == fa.BinaryMatrix(sage.libgap(matrix))
        == matrix
        == fa.BinaryMatrix(sage.matrix(matrix))
    )
    assert fa.BinaryMatrix(sage.matrix(sage.ZZ, 0, 3)).shape == (0, 3)
    assert frame.encode(sage.vector(sage.GF(2), [1] * 7)) == frame.encode([1] * 7)
    assert fa.BinaryCode(code._sage_()) == code
    weights = [word.hamming_weight() for word in code._sage_()]
    assert [weights.count(weight) for weight in range(28)] == code.weight_distribution()
    with pytest.raises(fa.InputError, match="GF"):
        fa.BinaryMatrix(sage.matrix(sage.GF(3), [[1, 1]]))


def test_the_examples_in_the_phrase_book(sage):
    failed, tried = run_examples(ROOT / "docs" / "sage-and-gap.md", "sage", dict(vars(sage)))
    assert failed == 0 < tried
