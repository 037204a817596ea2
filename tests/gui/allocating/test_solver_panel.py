from dataclasses import replace

from PySide6.QtCore import Qt

from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables.rows import Table
from ccq_desktop.model.tables.rules import Rules
from tests.support.cohorts import cohort
from tests.support.window import ON_THE_DOT

TIED = replace(cohort({"a": "X Y", "b": "X"}, {"X": 1, "Y": 2}), rules=Rules(ties="best"))


def pick_method(user, name):
    panel = user.space.solver
    panel.advanced.setChecked(True)
    for _ in range(panel.method.findData(name)):
        user.bot.keyClick(panel.method, Qt.Key.Key_Down)


def test_ties_and_the_aim_are_edits_that_can_be_undone(user):
    user.open(TIED)
    panel = user.space.solver
    assert (panel.ties.currentText(), panel.aim.isVisible()) == ("Use ties to save seats", False)
    user.bot.keyClicks(panel.ties, "D")
    user.click(panel.advanced)
    user.bot.keyClick(panel.aim, Qt.Key.Key_Down)
    assert user.session.project.rules == Rules(ties="lottery", aim="most-first")
    user.press("Ctrl+Z", "Ctrl+Z")
    assert (panel.ties.currentData(), panel.aim.currentData()) == ("best", "average")


def test_the_panel_shows_what_will_really_happen_to_ties(user):
    user.open(TIED)
    panel = user.space.solver
    pick_method(user, "promote")
    assert (panel.ties.currentData(), panel.ties.isEnabled(), user.session.project) == (
        "lottery",
        False,
        TIED,
    )
    user.open(replace(TIED, rules=Rules(unchosen=True)))
    assert (panel.ties.currentData(), panel.ties.isEnabled()) == ("best", False)


def test_a_method_that_cannot_honour_a_rule_is_unavailable_with_the_reason(user):
    user.open(TIED)
    panel = user.space.solver
    pick_method(user, "promote")
    assert panel.allocate.isEnabled()
    user.session.set_cells("typing", {Cell(Table.COURSES, 0, "minimum"): "2"})
    assert (panel.allocate.isEnabled(), panel.method.currentText()) == (
        False,
        "Not available: Quick: promote",
    )
    assert "cannot honour minimum sizes" in panel.status.text()
    user.will("OK")
    user.press("F5")
    user.bot.waitUntil(lambda: bool(user.told))
    assert ("cannot honour minimum sizes" in user.told[0], user.session.work.runs) == (True, ())
    user.click(panel.goals["minsum"], ON_THE_DOT)
    assert panel.allocate.isEnabled()
