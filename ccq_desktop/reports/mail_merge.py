"""The table from which Word makes letters.

Word gives each column one type, which it guesses from the first eight rows. A value of another type comes out blank
or as 0, and unless one of those rows holds over 255 characters, the whole column is cut at 255.
"""

from ccq_desktop.reports.allocation import allocation_table
from ccq_desktop.reports.explain import explain_student
from ccq_desktop.reports.table import ReportTable
from ccq_desktop.runs.run import Run

_SHORT = 255
_SAMPLED = 7  # Word's eight rows, less the header


def mail_merge_table(run: Run) -> ReportTable:
    """The notes stay out, since a pin's reason may name another student."""
    table = allocation_table(run).without("Note")
    rows = [[*row, " ".join(explain_student(run, s).paragraphs)] for s, row in enumerate(table.rows)]
    return safe_for_word(ReportTable("Mail merge", [*table.headers, "Explanation"], rows))


def safe_for_word(table: ReportTable) -> ReportTable:
    """Every cell as text, and for each column of long texts a row that shows it to be one, moved to the top.

    If such rows do not all fit there, the leftmost of those columns go on in further columns.
    """
    rows = [["" if value is None else str(value) for value in row] for row in table.rows]
    headers, first = list(table.headers), list[int]()
    for column in reversed(range(len(headers))):
        long = [at for at, row in enumerate(rows) if _length(row[column]) > _SHORT]
        if not long or set(long) & set(first):
            continue
        if len(first) < _SAMPLED:
            first.append(long[0])
            continue
        pieces = [_pieces(row[column]) for row in rows]
        count = max(map(len, pieces))
        headers[column + 1 : column + 1] = [f"{headers[column]} {n + 1}" for n in range(1, count)]
        for row, own in zip(rows, pieces, strict=True):
            row[column : column + 1] = own + [""] * (count - len(own))
    if max(first, default=0) >= _SAMPLED:
        rows = [rows[at] for at in dict.fromkeys([*sorted(first), *range(len(rows))])]
    return ReportTable(table.title, headers, rows)


def _length(text: str) -> int:
    """As Windows counts, for which an emoji is two."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def _pieces(text: str) -> list[str]:
    size = _SHORT if _length(text) == len(text) else _SHORT // 2
    return [text[at : at + size] for at in range(0, len(text), size)]
