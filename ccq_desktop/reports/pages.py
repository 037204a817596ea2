"""What is printed, as the simple HTML that Qt lays out. All text is escaped here."""

import html
import re
from collections.abc import Iterator, Sequence

from ccq_desktop.model.numbers import counted
from ccq_desktop.reports import tables
from ccq_desktop.reports.allocation import rosters
from ccq_desktop.reports.explain import Explanation, explain_student
from ccq_desktop.reports.office import office_tables
from ccq_desktop.reports.outcomes import choices_table, luck_table
from ccq_desktop.reports.record import cost_sentences, record_table, when
from ccq_desktop.reports.table import ReportTable, shown
from ccq_desktop.reports.verdict import verdict
from ccq_desktop.reports.violations import violations_table
from ccq_desktop.runs.run import Run

COURSES_CHART, CHOICES_CHART = "courses-chart", "choices-chart"  # images that the printer supplies
CHART_WIDTH = 660  # pixels at 96 to the inch

_UNPRINTABLE = re.compile("[\0-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_MOST_VIOLATIONS = 15  # of each kind; the workbook has them all
_WIDEST_ROSTER, _WIDEST_COURSES = 6, 9  # columns
_STRIPES = ("#ffffff", "#f2f4f7")


def escaped(text: str) -> str:
    return html.escape(_UNPRINTABLE.sub("\ufffd", text)).replace("\n", "<br>")


def explanation_page(explanation: Explanation, level: int = 3) -> str:
    return _heading(explanation.title, level) + _paragraphs(explanation.paragraphs)


def report_sections(run: Run, extra: Sequence[str] = ()) -> Iterator[str]:
    """Each starts a new page. `extra` holds more sentences about the cost."""
    said, violations = verdict(run), violations_table(run)
    yield (
        _heading("Allocation report", 1)
        + _heading(f"{said.headline} {said.cost}", 3)
        + _paragraphs([*said.details, *cost_sentences(run), *extra])
        + _heading("Who got which choice")
        + f'<p><img src="{CHOICES_CHART}" width="{CHART_WIDTH}"></p>'
        + _table(choices_table(run))
        + (_heading("How the luck is spread") + _table(luck_table(run)) if run.instance.gives_several else "")
    )
    requests, courses = tables.seat_requests_table(run), tables.courses_table(run)
    yield (
        _heading("Students against capacity")
        + f'<p><img src="{COURSES_CHART}" width="{CHART_WIDTH}"></p>'
        + _list("Seats to ask for", requests)
        + "".join(_list(table.title, table) for table in office_tables(run))
        + _heading("Courses")
        + _table(_narrowed(run, courses))
    )
    parts = [_heading("What the check found")]
    for kind in dict.fromkeys(row[0] for row in violations.rows):
        texts = [str(row[1]) for row in violations.rows if row[0] == kind]
        rest = len(texts) - _MOST_VIOLATIONS
        texts = [*texts[:_MOST_VIOLATIONS], *[f"The results workbook lists the other {rest:,}."] * (rest > 0)]
        parts += [_heading(str(kind), 3), "<ul>", *(f"<li>{escaped(text)}</li>" for text in texts), "</ul>"]
    nothing = _paragraphs(["Nothing."] * (not violations.rows))
    yield (
        "".join(parts)
        + nothing
        + _heading("Record of the run")
        + _table(record_table(run), numbers_right=False)
    )


def _narrowed(run: Run, courses: ReportTable) -> ReportTable:
    """To fit across a page. The workbook has every column."""
    named = all(course.name for course in run.instance.courses)
    courses = courses.without("Applicants", "Tied at the cutoff", "Course ID" * named).without_empty("Limit")
    spare = [
        header
        for header in ("Seats to ask for", "Cutoff place", "Supervisor", "Waiting")
        if header in courses.headers
    ]
    widest = _WIDEST_COURSES - ("Supervisor" in courses.headers or "Block" in courses.headers)
    return courses.without(*spare[: max(0, len(courses.headers) - widest)])


def roster_sections(run: Run) -> Iterator[str]:
    running = (course for course, own in zip(run.instance.courses, run.check.rosters, strict=True) if own)
    for course, roster in zip(running, rosters(run), strict=True):
        narrow = roster.without(*roster.headers[_WIDEST_ROSTER:])
        about = f"{counted(len(roster.rows), 'student')}, as allocated on {when(run.created)}."
        facts = (("Block", course.block.strip()), ("Supervisor", course.supervisor.strip()))
        about += "".join(f" {name}: {text}." for name, text in facts if text)
        yield _heading(roster.title, 1) + _paragraphs([about]) + _table(narrow)


def letter_sections(run: Run) -> Iterator[str]:
    """A letter a student, in sheet order. Like the explanation, it names nobody else."""
    for student in range(len(run.instance.students)):
        title, (seat, *refusals) = explain_student(run, student)
        yield (
            _heading(title, 2)
            + _paragraphs([f"Course allocation of {run.created[:10]}"])
            + f'<p style="margin-top: 28px"><b>{escaped(seat)}</b></p>'
            + _heading("The reasons", 4) * bool(refusals)
            + _paragraphs(refusals)
        )


def _heading(text: str, level: int = 2) -> str:
    return f"<h{level}>{escaped(text)}</h{level}>"


def _paragraphs(texts: Sequence[str]) -> str:
    return "".join(f"<p>{escaped(text)}</p>" for text in texts)


def _list(title: str, table: ReportTable) -> str:
    return _heading(title) + (_table(table) if table.rows else _paragraphs(["None."]))


def _table(table: ReportTable, numbers_right: bool = True) -> str:
    sides = [
        "right" if numbers_right and table.rows and not isinstance(table.rows[0][column], str) else "left"
        for column in range(len(table.headers))
    ]

    def row(tag: str, cells: Sequence[str], colour: str) -> str:
        both = zip(sides, cells, strict=True)
        inner = "".join(
            f'<{tag} align="{side}" style="padding: 2px 5px">{escaped(text)}</{tag}>' for side, text in both
        )
        return f'<tr bgcolor="{colour}">{inner}</tr>'

    body = "".join(
        row("td", list(map(shown, cells)), _STRIPES[at % 2]) for at, cells in enumerate(table.rows)
    )
    head = row("th", table.headers, "#d9e3f0")
    return f'<table width="100%" cellspacing="0" style="margin-top: 6px"><thead>{head}</thead>{body}</table>'
