"""Imports point one way, and Qt lives only in the window."""

import ast
from graphlib import TopologicalSorter

import pytest

from tests.support.reference import ROOT

PACKAGE = ROOT / "ccq_desktop"
LAYERS = [{"version", "folders"}, {"model"}, {"analysis", "solvers"}, {"runs"}, {"reports"}, {"files"},
          {"gui", "cli", "api"}, {"__init__"}]  # fmt: skip
NETWORK = {"socket", "http", "urllib", "ssl", "requests", "webbrowser", "PySide6.QtNetwork"}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def height(part):
    return next(level for level, parts in enumerate(LAYERS) if part in parts)


@pytest.mark.parametrize("part", sorted(set().union(*LAYERS)))
def test_direction_of_imports(part):
    paths = [*(PACKAGE / part).rglob("*.py"), *PACKAGE.glob(f"{part}.py")]
    assert paths
    for path in paths:
        for name in imports(path):
            top, _, rest = name.partition(".")
            other = rest.partition(".")[0]
            assert top != "ccq_desktop" or other == part or height(other) < height(part), (path, name)
            assert top not in ("PySide6", "pyqtgraph", "shiboken6") or part == "gui", (path, name)
            assert not NETWORK & {top, f"{top}.{other}"}, (path, name)


def test_every_part_has_a_layer():
    parts = {path.stem for path in PACKAGE.iterdir()} - {"__pycache__"}
    assert parts == set().union(*LAYERS)


def test_no_import_cycle():
    """Imports inside functions and under TYPE_CHECKING count too."""
    modules = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in PACKAGE.rglob("*.py")
    }
    needs = {
        module: {name if name in modules else name.rpartition(".")[0] for name in imports(path)}
        & set(modules)
        for module, path in modules.items()
    }
    assert sum(map(len, needs.values())) > len(modules)
    TopologicalSorter(needs).prepare()  # raises CycleError, which names the cycle
