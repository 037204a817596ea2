"""The real cohorts and their reference answers."""

import csv

import pytest

from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.settings import KEEP, NO_WORSE, Settings
from ccq_desktop.runs.allocate import allocate
from tests.support.files import project_of, write_csv
from tests.support.reference import DATA, needs_data, rows, workbook

pytestmark = needs_data

LAYOUTS = ["google-grid", "microsoft-ranking", "moodle", "one-row-per-choice", "qualtrics", "ranked-columns"]


def first_three(row):
    return "-".join(list(row.values())[:3])


@pytest.mark.parametrize("row", rows("optima.csv"), ids=first_three)
def test_optima(row):
    least, even, stable = (
        allocate(workbook(row["workbook"]), Settings(method=m, pricing=row["pricing"], costs=row["costs"]))
        for m in ("minsum", "minmax", "stable")
    )
    assert (least.check.total_cost, least.result.proven) == (int(row["least_total_cost"]), True)
    assert even.check.max_cost == int(row["least_max_cost"])
    assert stable.check.placed == int(row["placed_by_stable"])


def total_choice(run):
    return sum(run.instance.rank(student, course) for student, own in enumerate(run.seats) for course in own)


@pytest.mark.parametrize(("name", "cost", "choice"), [("r2", 243, 864), ("r3", 10, 738)])
def test_the_best_choices_at_the_lowest_cost(name, cost, choice):
    run = allocate(workbook(f"iitm-{name}.xlsx"), Settings())
    assert (run.check.total_cost, total_choice(run), run.result.choices_proven) == (cost, choice, True)


@pytest.mark.parametrize(
    "row",  # the others take up to a minute each, and are left to the benchmark
    [row for row in rows("rules.csv") if row["proven"] == "all" and row["workbook"] != "theses"],
    ids=lambda row: row["workbook"],
)
def test_ties_and_office_rules(row):
    project = project_of(DATA / "rules" / f"{row['workbook']}.xlsx", rules={"ties": "best"})
    run = allocate(project, Settings())
    found = [run.check.placed, run.check.seats, run.check.total_cost, total_choice(run)]
    assert found == [int(row[key]) for key in ("placed", "seats", "total_cost", "total_choice")]
    assert (run.result.proven, run.result.choices_proven) == (True, True)


@pytest.mark.parametrize("row", rows("paper-table.csv"), ids=first_three)
def test_the_papers_table(row):
    run = allocate(
        workbook(row["workbook"]), Settings(method=row["method"], pricing="every-seat", costs=row["costs"])
    )
    (optimum,) = (
        o for o in rows("optima.csv") if (o["workbook"], o["costs"]) == (row["workbook"], row["costs"])
    )
    measured = run.metrics | {"cost_ratio": run.check.total_cost / int(optimum["least_total_cost"])}
    assert run.check.total_cost == int(row["total_cost"])
    for key in list(row)[4:]:
        assert measured[key] == pytest.approx(float(row[key]), abs=0.000501), key


@pytest.mark.parametrize(
    ("name", "placed"),
    [
        ("iitm-r1.xlsx", {0: 487, 25: 506, 100: 562, 305: 655}),
        ("iitm-r2.xlsx", {0: 675, 25: 684, 100: 708, 243: 729}),
    ],
)
def test_budgets(name, placed):
    for budget, count in placed.items():
        run = allocate(workbook(name), Settings(method="budget", costs="unit", budget=str(budget)))
        assert (run.check.placed, run.result.proven) == (count, True)


@pytest.mark.parametrize(("name", "waiting", "added"), [("r1", 168, 3), ("r2", 54, 2), ("r3", 1, 0)])
def test_second_rounds(name, waiting, added):
    keep, no_worse = (
        allocate(workbook(f"iitm-{name}.xlsx"), Settings(round_two=k)) for k in (KEEP, NO_WORSE)
    )
    assert (keep.published.count(None), len(keep.check.unplaced)) == (waiting, waiting - added)
    assert no_worse.check.unplaced == ()


@pytest.mark.parametrize("saved", ["as it is", "semicolons", "utf-16", "title"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(tmp_path, layout, saved):
    paths = [DATA / "layouts" / f"{name}.csv" for name in (layout, "courses", "marks")]
    if saved != "as it is":
        title = [["Electives, autumn 2026"], []] * (saved == "title")
        form = {"semicolons": {"separator": ";"}, "utf-16": {"encoding": "utf-16"}}.get(saved, {})
        tables = [list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines())) for path in paths]
        paths = [write_csv(tmp_path / p.name, title + t, **form) for p, t in zip(paths, tables, strict=True)]
    project = project_of(*paths)
    stable = allocate(project, Settings(method="stable")).assignment
    found = sorted([s.id, *s.choices, stable[s.id] or ""] for s in project.students)
    assert found == sorted(list(row.values()) for row in rows("layouts/expected.csv"))
    assert allocate(project, Settings()).check.total_cost == 120


def table(path, separator=","):
    return list(
        csv.reader((DATA / "public" / path).read_text(encoding="utf-8-sig").splitlines(), delimiter=separator)
    )


def lists_in(folder):
    """Each student's distinct choices, and the number of courses, counted straight from the files."""
    if folder == "wpi-2019":
        body = table("wpi-2019/student_preference.csv")[1:]
        return [{c for c, cell in enumerate(row[1:]) if float(cell)} for row in body], len(body[0]) - 1
    if folder == "carms":
        return [
            set(column[1:]) - {""}
            for column in zip(*table("carms/candidate_rank_order_lists.csv"), strict=True)
        ], 4
    if folder == "preflib-glasgow":
        lines = [",".join(row) for row in table("preflib-glasgow/00038-00000004.soi")]
        return [set(line.split(": ")[1].split(",")) for line in lines if line.startswith("1: ")], 63
    if folder == "algmatch":
        return [set(row[1:]) for row in table("algmatch/hr1.txt", " ")[1:4]], 2
    students, courses, cells, separator = {
        "iitm-electives": ("anon_studentPreferences.csv", "anon_courses.csv", slice(1, None), ","),
        "matching-tutorial": ("students.csv", "projects.csv", slice(2, None), ","),
        "ucl": ("student_preferences.csv", "project_capacities.csv", slice(1, None), ","),
        "wageningen": ("student_choices.tsv", "thesis_topics_by_supervisor.tsv", slice(5, 8), "\t"),
    }[folder]
    body = table(f"{folder}/{students}", separator)[1:]
    return [set(row[cells]) - {""} for row in body], len(table(f"{folder}/{courses}", separator)) - 1


@pytest.mark.parametrize("folder", sorted(path.name for path in DATA.glob("public/*")))
def test_public_cohorts_import_and_solve(folder):
    project = project_of(
        *(path for path in sorted((DATA / "public" / folder).iterdir()) if "LICENSE" not in path.name)
    )
    run, (lists, courses) = allocate(project, Settings(time_limit=2)), lists_in(folder)
    assert (list(map(len, run.instance.choices)), len(run.instance.courses)) == (
        list(map(len, lists)),
        courses,
    )
    assert run.check.placed == sum(map(bool, lists))


@pytest.mark.parametrize(("file", "name"), [("JulNov2017", "r1"), ("JanMay2017", "r2"), ("AugNov2016", "r3")])
def test_graph_matching_files_hold_what_their_workbooks_do(file, name):
    def lists(instance):
        students, courses = ([row.id for row in rows] for rows in (instance.students, instance.courses))
        sides = ((students, instance.choices, courses), (courses, instance.rankings, students))
        return [
            {owners[n]: [names[i] for i in own] for n, own in enumerate(side)}
            for owners, side, names in sides
        ]

    run = allocate(project_of(DATA / "iitm" / f"{file}.txt"), Settings())
    assert lists(run.instance) == lists(build_instance(workbook(f"iitm-{name}.xlsx")))
    assert run.result.proven
