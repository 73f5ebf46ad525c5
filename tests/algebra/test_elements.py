import numpy as np
import pytest
import sympy

import frames_algebra as fa
from frames_algebra import GroupAlgebra, InputError, NotInvertibleError, ParentError
from tests import naive


@pytest.mark.parametrize("name", ["Z1", "Z7", "Z2 x Z6", "D3", "Q8", "A4", "HW3", "S3 x Z11"])
def test_arithmetic_against_the_definitions(name):
    algebra = GroupAlgebra(name)
    group = algebra.group()
    for seed in range(4):
        x, y = algebra.random_element(seed), algebra.random_element(seed + 100)
        for right in (x, y):
            assert (x * right).to_vector() == naive.convolve(group, x.to_vector(), right.to_vector())
        assert (x * y).right_regular_matrix() == x.right_regular_matrix() * y.right_regular_matrix()
        assert (x * y).left_regular_matrix() == x.left_regular_matrix() * y.left_regular_matrix()
        assert x.antipode().support() == tuple(sorted(g.inverse() for g in x.support()))
        assert (x * y).augmentation() == len(x.support()) * len(y.support()) % 2
        assert (x**3, x + x, x - y, 1 + x + 1, 3 * x) == (x * x * x, 0, y + x, x, x)
        assert algebra(str(x)) == algebra.from_integer(x.to_integer()) == algebra(x._sympy_()) == x
        assert algebra(x._sympy_() * y._sympy_()) == x * y
        if x.is_unit():
            assert x**-2 * x * x == 1
        else:
            with pytest.raises(NotInvertibleError, match="zero divisor"):
                x**-1


def test_the_fourier_product_of_a_large_abelian_group():
    algebra = GroupAlgebra("Z5 x Z1 x Z21 x Z25")
    x, y = algebra.random_element(0), algebra.random_element(1)
    assert (x * y).to_vector() == y.right_regular_matrix().transpose() * x.to_vector()


def test_group_elements_and_texts():
    algebra = GroupAlgebra("D3")
    a, b = algebra.group().gens()
    assert algebra("(1 + a)**2 b - 3*e") == (algebra(a) + 1) ** 2 * b + np.int64(1)
    assert a * algebra(b) == algebra(a * b) != algebra(b) * a
    assert len({algebra(b), b, algebra.one(), 1, algebra.zero(), 0}) == 3
    assert str(algebra.zero()) == "0"
    assert GroupAlgebra("S3")("(1,2) + (1 2 3)").support() == tuple(map(fa.group("S3"), ["b", "a"]))


def test_refusals():
    algebra = GroupAlgebra("D3")
    for other in (GroupAlgebra("S3").one(), fa.group("S3").one()):
        with pytest.raises(ParentError):
            algebra.one() + other
    for text in (
        sympy.Symbol("a") + 1,
        "49",
        "100100",
        "0 + 3",
        "1 + c",
        "a +",
        "a^",
        "a^2^2",
        "__import__('os')",
    ):
        with pytest.raises(InputError):
            algebra(text)
    with pytest.raises(InputError, match="length 6, got length 2"):
        algebra.from_vector([1, 0])
    with pytest.raises(InputError, match="6 bits"):
        algebra.from_integer(64)


def test_a_users_own_element_class():
    class Everything(fa.GroupAlgebraElement):
        def parent(self):
            return GroupAlgebra("Z3")

        def to_vector(self):
            return 1, 1, 1

    assert Everything().is_projection()
    assert fa.ParsevalGroupFrame.from_coefficients(Everything()).code_weight() == 3


def test_long_elements_are_cut_short_on_screen_only():
    x = GroupAlgebra("HW7").from_vector([1] * 343)
    assert "343 terms" in repr(x)
    assert "343 terms" in x._repr_latex_()
    assert str(x).count("+") == x._latex_().count("+") == 342


@pytest.mark.parametrize("name", ["D3", "Z6", "A4"])
def test_symbols_commute_with_substitution(name):
    algebra = GroupAlgebra(name)
    x, binary = algebra.generic_element(), algebra.random_element(5)
    expression = (x + binary) * x.antipode() * binary + x**3
    for seed in range(5):
        value = algebra.random_element(seed)
        values = dict(zip(x.variables(), value.to_vector(), strict=True))
        assert expression.subs(values) == (value + binary) * value.antipode() * binary + value**3
        assert fa.BinaryMatrix(x.right_regular_matrix().subs(values)) == value.right_regular_matrix()
        assert x.augmentation().subs(values) % 2 == value.augmentation()
    assert algebra.from_vector(expression.to_vector()) == algebra(expression._sympy_()) == expression


def test_identities_are_proved_by_expanding():
    x, y, z = map(GroupAlgebra("D3").generic_element, "xyz")
    assert (x * y) * z == x * (y * z)
    assert (x + y) ** 2 != x**2 + y**2
    x, y = map(GroupAlgebra("Z7").generic_element, "xy")
    assert (x + y) ** 2 == x**2 + y**2
    assert x**8 == x != x**4


def test_sympy_scalars():
    algebra, (s, t) = GroupAlgebra("Z3"), sympy.symbols("s t")
    x = s * algebra("a") + t**5 + 2 * s
    assert (x.to_vector(), repr(x), x.variables()) == ((t, s, 0), "t + s*a", (s, t))
    assert x.subs({s: t, "t": s + 1}) == algebra.from_vector([s + 1, t, 0])
    for bad in (
        lambda: x / 1,
        lambda: x + sympy.sin(s),
        lambda: x + s / 2,
        lambda: x**-1,
        lambda: x.subs({s: "t"}),
    ):
        with pytest.raises((InputError, TypeError)):
            bad()


@pytest.mark.parametrize("name", ["Z1", "D3", "Z6", "Z7", "A4", "Q8", "SmallGroup(21,1)", "HW3"])
def test_the_solutions_of_the_equations_are_the_frames(name):
    system = fa.parseval_equations(name)
    expected = sorted(
        (frame.coefficients() for frame in fa.parseval_frames(name)), key=lambda x: x.to_integer()
    )
    assert system.solve() == system.reduced().solve() == expected
    values = dict(zip(system.variables(), expected[-1].to_vector(), strict=True))
    assert {equation.xreplace(values) % 2 for equation in system} == {0}


def test_reduction_decides_what_holds_for_all_frames():
    system = fa.parseval_equations("A4")
    eta, b = system.element(), system.element().parent()("b")
    assert system.reduce(eta.augmentation() + 1) == 0
    assert system.reduce(eta * eta.parent().generic_element("y") * (eta + 1) * eta) == 0
    assert system.reduce(eta * b + b * eta) != 0
    assert r"\eta" in system._repr_latex_()


def test_a_coefficient_keeps_to_the_digit_limit():
    algebra = GroupAlgebra("Z3")
    assert algebra("9" * 100 + "*a") == algebra("a")
    with pytest.raises(fa.LimitError, match="100 digits"):
        algebra("9" * 101 + "*a")
