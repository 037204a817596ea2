"""The text formats of GraphMatching, algmatch and PrefLib, as the sheets of a standard workbook."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from ccq_desktop.files.sheet import Sheet
from ccq_desktop.model.limits import MOST_COURSES, MOST_PAIRS, MOST_STUDENTS, refuse_count
from ccq_desktop.model.problems import InputError, refusal
from ccq_desktop.model.tables.rows import HEADERS, Table

PREFLIB = (".soi", ".soc", ".toi", ".toc")

_Row = tuple[int, list[str]]  # with its line
_SECTIONS = ("PartitionA", "PartitionB", "PreferenceListsA", "PreferenceListsB")
_TIERS = re.compile(r"[({]([^(){}]*)[)}]|([^\s,(){}]+)|([(){}])")
_VERTEX = re.compile(r"\s*([^\s,()]+)\s*(?:\(\s*(?:(\d+)\s*,\s*)?(\d+)\s*\))?\s*(?:,|$)")
_MOST_LISTS = MOST_STUDENTS + MOST_COURSES
_COUNT = r"\d{1,9}"


def read_research(text: str, file: str) -> list[Sheet] | None:
    """None if the text is in none of these formats."""
    if "@PartitionA" in text and re.search(r"^[^\S\n]*@PartitionA", text, re.MULTILINE):
        return _graph_matching(text, file)
    if file.lower().endswith(PREFLIB) or "# ALTERNATIVE NAME" in text[:5000]:
        return _preflib(text, file)
    if re.match(rf"\s*{_COUNT}( +{_COUNT}){{1,2}} *[\r\n]", text) and not re.search(r"[^\d\s():]", text):
        return _algmatch(text, file)
    return None


def _graph_matching(text: str, file: str) -> list[Sheet]:
    text = re.sub(r"#.*", "", text.replace("\r\n", "\n").replace("\r", "\n"))
    _refuse_lists(text.count(":"), text.count(","), file)
    found = {match[1]: match for match in re.finditer(r"@(\w+)([^@]*)@End", text)}
    if missing := [
        name for name in _SECTIONS[:3] + _SECTIONS[3:] * ("@" + _SECTIONS[3] in text) if name not in found
    ]:
        raise refusal(f"There is no @{missing[0]} section that ends in @End.", "Export the file again.", file)

    for name, most, what in (
        ("PartitionA", MOST_STUDENTS, "students"),
        ("PartitionB", MOST_COURSES, "courses"),
    ):
        refuse_count(found[name][2].count(",") - found[name][2].count("("), most, f"{what} or more", file)

    def statements(name: str) -> Iterator[tuple[int, str]]:
        line = text.count("\n", 0, found[name].start(2)) + 1
        for statement in found[name][2].split(";"):
            if bare := statement.strip():
                yield line + statement[: statement.index(bare)].count("\n"), bare
            line += statement.count("\n")

    def vertices(name: str) -> Iterator[tuple[int, re.Match[str]]]:
        for line, statement in statements(name):
            at = 0
            while at < len(statement):
                if not (match := _VERTEX.match(statement, at)):
                    raise _bad_line(file, line, "a list of names, each with an optional quota in brackets")
                at = match.end()
                yield line, match

    def lists(name: str) -> Iterator[_Row]:
        for line, statement in statements(name) if name in found else ():
            owner, colon, rest = statement.partition(":")
            if not colon or ":" in rest:
                raise _bad_line(
                    file, line, 'a name, a colon, its list and a semicolon, as in "r1 : h2, h1 ;"'
                )
            yield line, [owner.strip(), *_tiers(rest, file, line)]

    students = list(lists("PreferenceListsA"))
    listed = {row[0] for _, row in students}
    for line, vertex in vertices("PartitionA"):
        if vertex[3] not in (None, "1"):
            message = f'"{vertex[1]}" has a quota of {vertex[3]}, and a student gets one course.'
            raise refusal(message, "Put the students in partition A, without quotas.", f"{file}, line {line}")
        if vertex[1] not in listed:
            students.append((line, [vertex[1]]))
    quotas = list(vertices("PartitionB"))
    sheets = _sheets(
        file, students, [(n, [v[1], "", v[3] or "1"]) for n, v in quotas], list(lists(_SECTIONS[3]))
    )
    if bare := [vertex[1] for _, vertex in quotas if vertex[3] is None]:
        sheets[1].remarks.append(
            f"No quota is given for {', '.join(bare[:8])}, which this format reads as 1."
        )
    if any(vertex[2] and vertex[2].strip("0") for _, vertex in quotas):
        sheets[1].remarks.append("Lower quotas are not used.")
    return sheets


def _algmatch(text: str, file: str) -> list[Sheet]:
    _refuse_lists(sum(1 for _ in _lines(text)) - 1, text.count(" ") // 2, file)
    (first, counts), *rows = ((n, _tiers(line.replace(":", " "), file, n)) for n, line in _lines(text))
    if len(counts) != 2:
        message = (
            "This is a student-project file with lecturers, whose shared capacities cannot be modelled here."
        )
        raise refusal(message, "Use the hospitals-residents format, or a workbook.", f"{file}, line {first}")
    students, courses = map(int, counts)
    if len(rows) != students + courses:
        message = f"The first line promises {students + courses:,} more lines, and there are {len(rows):,}."
        raise refusal(message, "Correct the first line, or export the file again.", f"{file}, line {first}")
    for line, row in rows[students:]:
        if len(row) < 2:
            raise _bad_line(file, line, "a course's number, its capacity and its list")
    return _sheets(
        file,
        rows[:students],
        [(line, [row[0], "", row[1]]) for line, row in rows[students:]],
        [(line, [row[0], *row[2:]]) for line, row in rows[students:]],
    )


def _preflib(text: str, file: str) -> list[Sheet]:
    lines = list(islice(_lines(text), 2 * _MOST_LISTS))
    refuse_count(len(lines), 2 * _MOST_LISTS - 1, "lines or more", file)
    if lines and re.fullmatch(_COUNT, lines[0][1]):  # the format before 2022
        size = int(lines[0][1])
        courses = [(n, [part.strip() for part in line.split(",", 1)]) for n, line in lines[1 : size + 1]]
        promised = re.match(_COUNT, "".join(line for _, line in lines[size + 1 : size + 2]))
        orders = lines[size + 2 :]
    else:
        names = ((n, re.fullmatch(r"#\s*ALTERNATIVE NAME (\d+)\s*:(.*)", line)) for n, line in lines)
        courses = [(n, [match[1], match[2].strip()]) for n, match in names if match]
        promised = re.search(rf"(?<=NUMBER VOTERS: ){_COUNT}", text)
        orders = [(n, line) for n, line in lines if not line.startswith("#")]
    students: list[_Row] = []
    pairs = 0
    for n, line in orders:
        if not (order := re.fullmatch(rf"({_COUNT})\s*[:,](.*)", line)):
            raise _bad_line(file, n, 'a count, a colon and an order, as in "2: 3,{1,4}"')
        count, cells = int(order[1]), _tiers(order[2], file, n)
        pairs += count * len(cells)
        refuse_count(len(students) + count, MOST_STUDENTS, "students or more", file)
        refuse_count(pairs, MOST_PAIRS, "ranked pairs or more", file)
        students += [(n, [f"V{len(students) + k + 1}", *cells]) for k in range(count)]
    if promised and int(promised[0]) != len(students):
        message = f"The file promises {int(promised[0]):,} voters, and holds {len(students):,}."
        raise refusal(message, "It may be cut short: get it again.", file)
    return _sheets(file, students, courses, [])


def _refuse_lists(lists: int, entries: int, file: str) -> None:
    """From quick counts, before anything is parsed. The exact limits are checked afterwards."""
    refuse_count(lists, _MOST_LISTS, "students and courses", file)
    refuse_count(entries, 2 * MOST_PAIRS + 2 * _MOST_LISTS, "entries or more in the lists", file)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    return ((n, line.strip()) for n, line in enumerate(text.splitlines(), start=1) if line.strip())


def _tiers(text: str, file: str, line: int) -> list[str]:
    """A list, in which brackets hold ties."""
    found = _TIERS.findall(text)
    if any(stray for _, _, stray in found):
        raise _bad_line(file, line, "brackets in pairs")
    return [cell for tie, single, _ in found if (cell := single or " = ".join(tie.replace(",", " ").split()))]


def _bad_line(file: str, line: int, expected: str) -> InputError:
    return refusal("This line cannot be read.", f"It should have {expected}.", f"{file}, line {line}")


def _sheets(
    file: str, students: Sequence[_Row], courses: Sequence[_Row], rankings: Sequence[_Row]
) -> list[Sheet]:
    def with_lists(owner: str, rows: Sequence[_Row]) -> list[str]:
        return [owner, *(f"Choice {k}" for k in range(1, max((len(row) for _, row in rows), default=2)))]

    sheets = []
    for table, header, rows in (
        (Table.STUDENTS, with_lists(HEADERS[Table.STUDENTS][0], students), students),
        (Table.COURSES, list(HEADERS[Table.COURSES][:3]), courses),
        (Table.RANKINGS, with_lists(HEADERS[Table.COURSES][0], rankings), rankings),
    ):
        if rows or table is not Table.RANKINGS:
            sheets.append(Sheet(file, str(table), has_columns=False, closed_lists=table is Table.RANKINGS))
            for line, row in [(1, header), *rows]:
                sheets[-1].add(line, row)
    return sheets
