"""The one place for a project's rules: which optional columns it shows, and a control for each of `RULES`."""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from PySide6.QtCore import QLocale, SignalInstance
from PySide6.QtWidgets import QCheckBox, QDialog, QLineEdit, QSpinBox, QStyle, QTabWidget, QWidget

from ccq_desktop.gui.common.dialogs import accept_or_cancel
from ccq_desktop.gui.common.widgets import (
    LARGEST_SPIN,
    Banner,
    Part,
    choose,
    column,
    combo,
    configured,
    fit_screen,
    label,
    row,
)
from ccq_desktop.gui.editors.rank_by import RankBy
from ccq_desktop.model.numbers import listed, localised, settled
from ccq_desktop.model.tables.columns import Feature
from ccq_desktop.model.tables.features import FEATURE_RULES, without_feature
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rule_checks import rule_problems
from ccq_desktop.model.tables.rules import RULES, Rule

COURSES, RANKING, LEFT_OVER = "&Courses", "&Ranking", "Students &left over"

_FEATURES = {
    Feature.MINIMUM: "A course runs only with enough students, or may not be cancelled.",
    Feature.SECTIONS: "Extra seats come in whole groups, and each group costs a teacher.",
    Feature.SUPERVISORS: "A person or a department takes only so many students over all of their courses.",
    Feature.CONDITIONS: "A course is for second-years only, say, or gives one programme priority.",
    Feature.SEVERAL: "Students take more than one course. A column gives some their own number.",
    Feature.BLOCKS: "Courses that meet at the same time. A student gets at most one of a block.",
}
_ELSEWHERE = ("ties", "aim", "rank_by", "lower_score_first")  # in the solver panel, and in `RankBy`


class _Words(NamedTuple):
    page: str
    text: str
    about: str = ""


# Optional. A rule that is not here goes on the Ranking page, in the words of its declaration.
_WORDS = {
    "courses_each": _Words(COURSES, "Courses that &each student takes:"),
    "one_per_block": _Words(
        COURSES, "Everyone takes one course from each &block in which they chose something"
    ),
    "score_step": _Words(
        RANKING,
        "Count &scores in steps of:",
        "With 10, scores from 60 to 69.9 are equal. More ties can save more seats. Blank counts every difference.",
    ),
    "seed": _Words(
        RANKING,
        "Lottery see&d:",
        "The same seed always gives the same lottery. Choose it before you see any result.",
    ),
    "unlisted_ineligible": _Words(RANKING, "A course with its own list takes &nobody who is not on it"),
    "seat_choiceless": _Words(
        LEFT_OVER,
        "&Give students with no choices spare seats, where nobody was refused",
        "That includes those on the marks list who never answered.",
    ),
    "unchosen": _Words(
        LEFT_OVER,
        "A student may be given a course that they did &not choose",
        "Every other course that is open to them is their last choice, and there they rank after all who chose it. "
        "Ties are then always used to save seats.",
    ),
    "place_rest": _Words(
        LEFT_OVER,
        "Afterwards, &place whoever is left out",
        "They get the cheapest seats of their own lists, within the limits, and nobody else moves. Each is "
        "recorded as an exception, since someone else may have ranked higher.",
    ),
}


class _Control(NamedTuple):
    widget: QWidget
    read: Callable[[], Any]
    changed: SignalInstance


class RulesDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project, shown: frozenset[Feature], page: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Rules")
        self._project, self._known = project, set(rule_problems(project))
        self.features = {
            feature: configured(QCheckBox(feature), checked=feature in shown) for feature in Feature
        }
        self.rank_by, self.notice, self.tabs = (
            RankBy(project),
            Banner(),
            configured(QTabWidget(), accessibleName="Rules"),
        )
        names = sorted(RULES, key=lambda name: [*_WORDS, name].index(name))
        self._controls = {
            n: _control(RULES[n], getattr(project.rules, n)) for n in names if n not in _ELSEWHERE
        }
        self.controls = {name: control.widget for name, control in self._controls.items()}
        self.direction, self.seed = self.rank_by.lines[0][1], self.controls["seed"]
        self._lines = {name: self._line(name) for name in self._controls}
        pages: dict[str, list[Part]] = {
            COURSES: [label("Tick what this project needs. Each adds its columns to the tables.")],
            RANKING: [
                label("A course ranks its applicants by its own list if it has one, and then as follows."),
                self.rank_by,
            ],
            LEFT_OVER: [],
        }
        for feature, box in self.features.items():
            rule = [self._lines[FEATURE_RULES[feature]]] if feature in FEATURE_RULES else []
            pages[COURSES].append(self._with_notes(box, label(_FEATURES.get(feature, "")), *rule))
        for name, line in self._lines.items():
            if name not in FEATURE_RULES.values():
                pages[page_of(name)].append(line)
        for title, parts in pages.items():
            self.tabs.addTab(made := QWidget(), title)
            column(*parts, None, on=made, margin=12).setSpacing(12)
        self.tabs.setCurrentIndex(list(pages).index(page))
        column(self.tabs, self.notice, accept_or_cancel(self, "OK"), on=self)
        toggles = (box.toggled for box in self.features.values())
        for signal in (self.rank_by.changed, *toggles, *(c.changed for c in self._controls.values())):
            signal.connect(self._update)
        fit_screen(self, 660, 560)
        self._update()

    def shown(self) -> frozenset[Feature]:
        return frozenset(feature for feature, box in self.features.items() if box.isChecked())

    def outcome(self) -> tuple[Project, list[str]]:
        """The project under these rules, and what that clears."""
        project, cleared = self._project, []
        values = {name: control.read() for name, control in self._controls.items()}
        for feature in (feature for feature in Feature if feature not in self.shown()):
            project, phrases = without_feature(project, feature)
            cleared += phrases
            values.pop(FEATURE_RULES.get(feature, ""), None)
        rules = replace(self.rank_by.applied(project.rules), **values)
        return replace(
            project, rules=replace(rules, courses_each=1) if rules.one_per_block else rules
        ), cleared

    def _update(self) -> None:
        project, cleared = self.outcome()
        for feature, name in FEATURE_RULES.items():
            self._lines[name].setVisible(feature in self.shown())
        self._lines["courses_each"].setEnabled(not project.rules.one_per_block)
        fresh = (p for p in rule_problems(project) if p.cell is None or p not in self._known)
        said = [f"This clears {listed(cleared, 12)}. Undo brings it back."] if cleared else []
        self.notice.say("\n".join([*said, *(f"{p.message} {p.remedy}" for p in islice(fresh, 1))]))

    def _line(self, name: str) -> QWidget:
        words, control = _words(RULES[name]), self.controls[name]
        notes = [label(words.about)] if words.about else []
        if isinstance(control, QCheckBox):
            control.setText(words.text)
            return self._with_notes(control, *notes)
        before = label(words.text, wrap=False)
        before.setBuddy(control)
        return self._with_notes(row(before, control, None), *notes)

    def _with_notes(self, first: Part, *notes: QWidget) -> QWidget:
        """The notes stand under a check box's text."""
        metric, made = QStyle.PixelMetric, QWidget()
        indent = sum(
            map(self.style().pixelMetric, (metric.PM_IndicatorWidth, metric.PM_CheckBoxLabelSpacing))
        )
        under = column(*notes)
        under.setContentsMargins(indent * isinstance(first, QCheckBox), 0, 0, 0)
        column(first, under, on=made, margin=0).setSpacing(2)
        return made


def page_of(name: str) -> str:
    return _words(RULES[name]).page


def _words(rule: Rule) -> _Words:
    return _WORDS.get(rule.name) or _Words(RANKING, rule.label + ":" * (not _is_tick(rule)))


def _is_tick(rule: Rule) -> bool:
    return isinstance(rule.default, bool) and (rule.name in _WORDS or not rule.values)


def _control(rule: Rule, value: Any) -> _Control:
    if _is_tick(rule):
        box = configured(QCheckBox(), checked=value)
        return _Control(box, box.isChecked, box.toggled)
    if rule.values:
        choice = combo(rule.label, rule.values)
        choose(choice, value)
        return _Control(choice, choice.currentData, choice.currentIndexChanged)
    if isinstance(rule.default, str):
        mark = QLocale().decimalPoint()
        line = configured(
            QLineEdit(), accessibleName=rule.label, text=localised(value, mark), maximumWidth=100
        )
        return _Control(
            line, lambda: settled(line.text().strip(), mark) if line.isModified() else value, line.textEdited
        )
    least, most = (1, 100) if rule.default == 1 else (-LARGEST_SPIN, LARGEST_SPIN)  # a count, or any number
    number = configured(QSpinBox(minimum=least, maximum=most), accessibleName=rule.label)
    number.setValue(shown := max(least, min(most, value)))
    return _Control(
        number,
        lambda: value if number.value() == shown and abs(value) > most else number.value(),
        number.valueChanged,
    )
