import ast
import inspect
import pickle
import re

import pytest

import frames_algebra as fa
from tests.processes import ROOT, run_python

LAYERS = ["gf2", "codes", "groups", "algebra", "frames", "classification", "theorems", "plots", "cli"]
SOURCES = sorted((ROOT / "frames_algebra").rglob("*.py"))


def imported_packages(path):
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = [*package[: len(package) - node.level + 1], *filter(None, (node.module or "").split("."))]
            yield from ([*base, alias.name][1] for alias in node.names)


def test_imports_point_only_to_earlier_layers():
    edges = set()
    for path in SOURCES:
        if path.name not in ("__init__.py", "__main__.py"):
            own = LAYERS.index(path.parent.name) if path.parent.name in LAYERS else -1
            edges |= {
                (own, LAYERS.index(name), path.name) for name in imported_packages(path) if name in LAYERS
            }
    assert len(edges) > 100
    assert [edge for edge in edges if edge[1] > edge[0]] == []


def test_import_loads_no_heavy_library():
    code = "import sys, frames_algebra.cli.main; print(*sorted({m.split('.')[0] for m in sys.modules}))"
    loaded = set(run_python(code).stdout.split())
    assert "numpy" in loaded
    assert not loaded & {"sympy", "networkx", "numba", "matplotlib", "igraph", "dask", "rich"}


def test_no_text_is_evaluated_or_unpickled():
    pattern = re.compile(r"\b(eval|exec|sympify|parse_expr|symbols)\(|import pickle")
    assert [
        path.name for path in SOURCES if pattern.search(path.read_text("utf-8").replace("sorted_symbols", ""))
    ] == []


@pytest.mark.parametrize("name", fa.__all__)
def test_each_public_name_has_an_example_and_is_in_the_reference(name):
    value = getattr(fa, name)
    assert re.search(rf"`{name}\b", (ROOT / "docs" / "api.md").read_text("utf-8"))
    if inspect.isclass(value) and issubclass(value, Exception):
        assert issubclass(value, fa.FramesAlgebraError)
    else:
        assert ">>>" in value.__doc__


def make_values():
    algebra = fa.GroupAlgebra("A4")
    frame = fa.random_frame("HW3", rank=9, seed=1)
    yield from (algebra, algebra("a + b"), algebra.generic_element(), algebra.group().gens()[0])
    yield from (
        frame,
        frame.gramian(),
        frame.code(),
        frame.representation(),
        fa.BinaryFrame.from_vectors(["1"]),
    )
    yield from (fa.classify("Z9"), fa.classify("Z9")[1], fa.best_frames("Z9")[3], fa.parseval_equations("D3"))
    yield from (algebra.group().automorphism_group(), fa.verify("Z4", drop="odd order"))


def test_values_are_equal_hashable_and_picklable():
    for value, again in zip(make_values(), make_values(), strict=True):
        copy = pickle.loads(pickle.dumps(value))
        assert value == again == copy
        assert hash(value) == hash(again) == hash(copy)


def test_pickles_leave_out_tables():
    group = fa.group("HW5")
    fa.count_frames(group)
    assert len(pickle.dumps(group)) < 1000


@pytest.mark.parametrize(
    ("module", "extra", "call"),
    [
        ("igraph", "switching", lambda: fa.classify("Z3", "switching")),
        ("matplotlib.pyplot", "plot", lambda: fa.plot_gramian([[1]])),
    ],
)
def test_a_missing_extra_is_named(monkeypatch, module, extra, call):
    monkeypatch.setitem(__import__("sys").modules, module, None)
    with pytest.raises(fa.MissingExtraError, match=rf"\[{extra}\]"):
        call()
