import pytest
from sympy.combinatorics.fp_groups import FpGroup
from sympy.combinatorics.free_groups import free_group

import frames_algebra as fa
from frames_algebra import InputError, LimitError, group

SPELLINGS = {
    fa.AbelianGroup([3, 3, 3]): [
        *("Z3^3", "Z_3^3", "z3 x z3 x z3", "z3xz3xz3", r"\mathbb{Z}_3^3", "ℤ₃³", "(Z/3Z)^3", "C3**3"),
        *(r"$\mathbb Z_{3}^{2} \times \Bbb{Z}_3$", "Z3 ⊕ Z3^2", "AbelianGroup([3, 3, 3])"),
    ],
    fa.AbelianGroup([3, 3]): ["C3×C3", "Z3 * Z3"],
    fa.CyclicGroup(27): [
        "Z27",
        "Z/27Z",
        "ℤ/27ℤ",
        "Z_{27}",
        "Z_{3^3}",
        " c27 ",
        "CyclicGroup(27)",
        "Z/(27)",
        "Z/3^3Z",
    ],
    fa.DihedralGroup(3): ["D3", "D_3", "d3", "Dih(3)", "D₃"],
    fa.HeisenbergGroup(3): ["HW3", "HW_3", "hw(3)", r"\mathrm{HW}_3"],
    fa.SymmetricGroup(4): ["S4", "Sym(4)", "S_4", "SymmetricGroup(4)"],
    fa.QuaternionGroup(): ["Q8", "Q_8", "QuaternionGroup()", "Dic2"],
    fa.SmallGroup(27, 3): ["SmallGroup(27,3)", "smallgroup( 27, 3 )"],
    fa.SL(2, 3): ["SL(2,3)", "SL_2(3)", "sl2(3)"],
    fa.PermutationGroup([[1, 2, 0], [1, 0, 2]]): [
        *(
            "(1,2,3), (1,2)",
            "(1 2 3); (1 2)",
            "<(1,2,3),(1,2)>",
            "Group([ (1,2,3), (1,2) ])",
            "(1,2)(1,3), (1,2)",
        ),
    ],
    fa.CyclicGroup(1): ["1", "trivial", "Z1"],
}


@pytest.mark.parametrize(
    ("text", "expected"), [(text, g) for g, texts in SPELLINGS.items() for text in texts]
)
def test_spellings(text, expected):
    assert group(text) == expected == group(expected.name())
    assert f"order {expected.order()}" in repr(expected)


@pytest.mark.parametrize(
    ("text", "order"),
    [
        ("<a,b | a^3, b^2, (a*b)^2>", 6),
        ("⟨a,b,c,d,e | ab=c, bc=d, cd=e, de=a, ea=b⟩", 11),
        ("⟨s,r | s², r², r⁵, s r = r s⟩", 2),
        ("⟨s,r | s², r², r⁵⟩", 2),
        ("<a,b | a^3 = b^5 = [a,b] = 1>", 15),
        ("<a, b : a^7, b**3, b^-1 a b = a^{2}>", 21),
        ("<x_1, x_2 | x_1^2, x2^3, (x1 x_2)^5>", 60),
        ("<a,b | a^2, b^3, (ab)^7, [a,b]^4>", 168),
        ("<a,b | a^2, b^3, (ab)^7, [a,b]^6>", 1092),
        ("<a,b | a^64, b^64, [a,b]>", 4096),
        (r"\langle a \mid a^5 = e \rangle", 5),
        ("< | >", 1),
    ],
)
def test_presentations(text, order):
    assert group(text).order() == order


def test_a_sympy_presentation():
    free, a, b = free_group("a b")
    assert group(FpGroup(free, [a**3, b**2, b**-1 * a * b * a])).is_isomorphic("S3")
    with pytest.raises(LimitError, match="infinite or large"):
        group(FpGroup(free, [a**2, b**3]))


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        ("Simm(4)", InputError, r"did you mean 'Sym\(4\)'"),
        ("Heisenburg3", InputError, "Heisenberg3"),
        ("SD16", InputError, "a presentation"),
        ("", InputError, "expected a group"),
        ("Z", InputError, "written like Z3"),
        ("Z0", InputError, "at least 1"),
        ("Z3 x", InputError, "at the end"),
        ("(Z3", InputError, r"expected '\)'"),
        ("C7:C3", InputError, "semidirect"),
        ("SmallGroup(27,6)", InputError, "at most 5, got 6"),
        ("SmallGroup(128,1)", InputError, "at most 127"),
        ("SL(2,4)", InputError, "prime"),
        ("(1,2,1)", InputError, "repeats"),
        ("(0,1)", InputError, "count from 1"),
        ("(123)", InputError, "separate the points"),
        ("<a | b>", InputError, "unknown generator 'b'"),
        ("<a,a | a>", InputError, "twice"),
        ("<a,b | a^2>", InputError, "infinite"),
        ("<a,b | a^2, b^3>", LimitError, "infinite or large"),
        ("<a,b | a^100, b^100, [a,b]>", LimitError, "10,000"),
        ("__import__('os')", InputError, "expected a group"),
        (27, InputError, "expected a FiniteGroup"),
    ],
)
def test_refusals(text, error, message):
    with pytest.raises(error, match=message):
        group(text)


def test_words():
    symmetric = group("S4")
    a, b = symmetric.gens()
    assert symmetric("ab^2a**-1") == a * b * b * a**-1
    assert symmetric("[a,b]") == symmetric("a^-1 a^b") == a**-1 * b**-1 * a * b
    assert symmetric("(1,2)*(2,3)") == symmetric("(1,2)(2,3)") == symmetric([2, 0, 1])
    assert "(1,5)" not in symmetric
    assert group("Z3^2")("(1,2)*a").value() == (2, 2)
