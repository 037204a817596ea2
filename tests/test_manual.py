"""The manual lists all that is offered, and its links lead somewhere."""

import inspect
import json
import re
from argparse import _SubParsersAction
from dataclasses import fields
from itertools import chain

import pytest

import ccq_desktop
from ccq_desktop.cli import main
from ccq_desktop.cli.arguments import parser
from ccq_desktop.files.layouts.reading import ANSWERS, USES
from ccq_desktop.model.tables.rows import COLUMNS
from ccq_desktop.model.tables.rules import RULES
from ccq_desktop.solvers.methods import METHODS
from tests.support.files import COURSES, STUDENTS, write_book
from tests.support.reference import ROOT

PAGES = sorted((ROOT / "docs").glob("*.md"))


def unlisted(names, page):
    code = " ".join(re.findall("`([^`\n]+)`", (ROOT / "docs" / page).read_text(encoding="utf-8")))
    return [name for name in names if not re.search(rf"(?<![\w-]){re.escape(name)}(?![\w-])", code)]


def test_every_command_and_flag():
    (commands,) = (action.choices for action in parser()._actions if isinstance(action, _SubParsersAction))
    flags = {flag for own in commands.values() for action in own._actions for flag in action.option_strings}
    assert unlisted([*commands, *flags - {"-h", "--help"}], "command-line.md") == []


def test_every_value_that_corrects_an_import():
    assert (
        unlisted([*USES, *chain(*USES.values()), *ANSWERS, *chain(*ANSWERS.values())], "command-line.md")
        == []
    )


def test_every_json_key(tmp_path, capsys):
    main(
        [
            "solve",
            str(write_book(tmp_path / "in.xlsx", Students=STUDENTS, Courses=COURSES)),
            "--format",
            "json",
        ]
    )
    found = json.loads(capsys.readouterr().out)
    assert unlisted([*found, *found["metrics"]], "command-line.md") == []


def test_every_python_name_and_keyword():
    attributes = [field.name for field in fields(ccq_desktop.Solution) if not field.name.startswith("_")]
    keywords = inspect.signature(ccq_desktop.solve).parameters.keys() - {"rules"}
    assert unlisted([*ccq_desktop.__all__, *attributes, *keywords, *RULES], "python.md") == []


def test_every_method_and_column():
    assert unlisted(METHODS, "methods.md") == []
    assert unlisted([column.header for own in COLUMNS.values() for column in own], "files.md") == []


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_files_that_the_architecture_names_exist():
    named = re.findall(
        r"`([\w/-]+\.(?:py|ccq))`", (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    )
    paths = [path.as_posix() for top in ("ccq_desktop", "tests") for path in (ROOT / top).rglob("*.*")]
    assert [name for name in named if not any(path.endswith(f"/{name}") for path in paths)] == []


def test_the_index_leads_to_every_page():
    """The Help menu shows only those."""
    index = (ROOT / "docs" / "index.md").read_text(encoding="utf-8")
    assert [page.name for page in PAGES if f"({page.name})" not in index] == ["index.md"]
