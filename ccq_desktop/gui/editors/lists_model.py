"""Courses' own lists as in the workbook: a column a list, with its course at the top."""

from collections.abc import Callable, Sequence

from ccq_desktop.gui.editors.grid_model import GridModel, Spot
from ccq_desktop.gui.work.undoable_work import UndoableWork
from ccq_desktop.model.problems import Cell
from ccq_desktop.model.tables import edits
from ccq_desktop.model.tables.project import trimmed
from ccq_desktop.model.tables.rows import Table


class ListsModel(GridModel):
    def __init__(self, session: UndoableWork) -> None:
        super().__init__(session)
        self.refresh()

    def measure(self) -> tuple[int, int]:
        lists = self.session.project.rankings
        return 2 + max((len(ranking.students) for ranking in lists), default=0), 1 + len(lists)

    def cell(self, row: int, column: int) -> Cell:
        return (
            Cell(Table.RANKINGS, column, "students", row - 1)
            if row
            else Cell(Table.RANKINGS, column, "course")
        )

    def spot(self, cell: Cell) -> Spot:
        return 0 if cell.field == "course" else cell.index_ + 1, cell.row

    def header(self, column: int) -> str:
        return f"List {column + 1}" if column < len(self.session.project.rankings) else "New list"

    def row_label(self, row: int) -> str:
        return str(row) if row else "Course"

    def insert_rows(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        """In the selected lists alone, since a row across lists means nothing."""
        at = max(0, rows[0] - 1)
        self._rewrite(
            "insert places", columns, lambda cells: trimmed((*cells[:at], *[""] * len(rows), *cells[at:]))
        )

    def delete_rows(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        doomed = set(rows)
        self._rewrite(
            "delete places",
            columns,
            lambda cells: tuple(c for n, c in enumerate(cells, 1) if n not in doomed),
        )

    def delete_columns(self, columns: Sequence[int]) -> None:
        self.session.edit(
            "delete lists", edits.delete_rows(self.session.inspection, Table.RANKINGS, set(columns))
        )

    def _rewrite(
        self, what: str, columns: Sequence[int], change: Callable[[tuple[str, ...]], tuple[str, ...]]
    ) -> None:
        project = self.session.project
        lists = (
            r._replace(students=change(r.students)) if c in columns else r
            for c, r in enumerate(project.rankings)
        )
        self.session.edit(what, edits.with_rows(project, Table.RANKINGS, lists))
