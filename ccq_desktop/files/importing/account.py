"""What an import did with each sheet, and where each cell of the project came from."""

from collections import Counter
from dataclasses import dataclass, field, replace

from ccq_desktop.files.importing.origins import Origin
from ccq_desktop.files.layouts.catalogue import LAYOUTS, has_scale
from ccq_desktop.files.layouts.reading import ROLE_LABELS, Reading, Role, Use, use_label
from ccq_desktop.model.numbers import counted
from ccq_desktop.model.problems import Problem
from ccq_desktop.model.tables.inspection import find_problems
from ccq_desktop.model.tables.project import Project, Table


@dataclass
class Account:
    reading: Reading
    skipped: dict[int, str] = field(default_factory=dict)  # rows of data, with the reason
    problems: list[Problem] = field(default_factory=list)  # errors stop the import; warnings are remarks

    @property
    def rows_read(self) -> int:
        return 0 if self.reading.role is Role.IGNORE else len(self.reading.view.body) - len(self.skipped)

    def error(self, message: str, remedy: str, place: str = "") -> None:
        self.problems.append(Problem(message, remedy, place=place or self.reading.view.sheet.title))

    def remark(self, message: str, place: str = "") -> None:
        self.problems.append(
            Problem(message, "", place=place or self.reading.view.sheet.title, is_error=False)
        )

    def what(self) -> str:
        """The role and the layout, in words."""
        reading, parts = self.reading, [ROLE_LABELS[self.reading.role]]
        if reading.layout:
            parts.append(LAYOUTS[reading.layout].LABEL.lower())
        if has_scale(reading) and reading.high_is_best is not None:
            parts.append("highest is best" if reading.high_is_best else "1 is best")
        return ", ".join(parts)

    def lines(self) -> list[str]:
        """A heading, and then the details."""
        view, sheet = self.reading.view, self.reading.view.sheet
        if self.reading.role is Role.IGNORE:
            return [f"{sheet.title}: not used. {self.reading.remark}"]
        lines = [f"{sheet.title}: {self.what()}. {counted(self.rows_read, 'row')} read."]
        for use in Use:
            if (
                (columns := self.reading.columns(use))
                and sheet.has_columns
                and use not in (Use.TIME, Use.SKIP)
            ):
                labels = [view.label(column) for column in columns]
                shown = (
                    labels if len(labels) <= 4 else [labels[0], "…", f"{labels[-1]} ({len(labels)} columns)"]
                )
                lines.append(f"{use_label(use)}: {', '.join(shown)}")
        reasons = Counter({"above the header": max(0, view.header_row)})
        reasons["more header"] = len(sheet.rows) - len(view.body) - view.header_row - 1
        reasons["blank"] = (sheet.lines[-1] - len(sheet.rows)) * sheet.has_columns
        lines += [
            f"Skipped {counted(count, 'row')}: {reason}" for reason, count in reasons.items() if count > 0
        ]
        for reason, count in Counter(self.skipped.values()).items():
            rows = [str(sheet.lines[row]) for row, why in sorted(self.skipped.items()) if why == reason]
            lines.append(
                f"Skipped {counted(count, 'row')} ({', '.join(rows[:10])}{', …' * (count > 10)}): {reason}"
            )
        return lines


@dataclass
class Imported:
    project: Project
    accounts: list[Account]
    general: list[Problem]  # of no one sheet
    origins: dict[tuple[Table, int], Origin]

    def reading_problems(self) -> list[Problem]:
        """Those of the files, which only the files or the way they are read can mend."""
        return [*self.general, *(problem for account in self.accounts for problem in account.problems)]

    def problems(self) -> list[Problem]:
        """All of them, each placed in the user's own files."""
        reading = self.reading_problems()
        if any(account.reading.doubt for account in self.accounts):
            return reading  # the rest may only follow from a wrong guess
        told = {problem.place for problem in reading if problem.is_error}
        found = (problem for problem in find_problems(self.project) if problem.is_error or not told)
        located = map(self._located, found)  # warnings may only follow from what could not be read
        return reading + [p for p in located if p.place not in told and (p.cell or not self.general)]

    def _located(self, problem: Problem) -> Problem:
        origin = self.origins.get(problem.cell[:2]) if problem.cell else None
        return replace(problem, place=origin(problem.cell)) if origin and problem.cell else problem
