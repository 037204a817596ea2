from dataclasses import replace
from itertools import combinations

import pytest

from ccq_desktop.analysis.checker import check
from ccq_desktop.analysis.fairness_price import cheapest_with_envy, rules_beyond_a_flow
from ccq_desktop.analysis.several import Luck, luck
from ccq_desktop.cli.output import print_run
from ccq_desktop.model.settings import Settings
from ccq_desktop.model.tables.rows import Student, Supervisor
from ccq_desktop.reports import compare, pages, tables
from ccq_desktop.reports.allocation import allocation_table, rosters
from ccq_desktop.reports.claims import other_way, proof
from ccq_desktop.reports.explain import explain_student
from ccq_desktop.reports.explain_course import explain_course
from ccq_desktop.reports.mail_merge import mail_merge_table
from ccq_desktop.reports.office import office_tables
from ccq_desktop.reports.outcomes import choices_table
from ccq_desktop.reports.record import fairness_price_sentence
from ccq_desktop.reports.table import shown
from ccq_desktop.reports.verdict import verdict
from ccq_desktop.reports.violations import kinds, violations_table
from ccq_desktop.runs.allocate import allocate
from tests.support.cohorts import cohort
from tests.support.mixes import arbitrary_run, best_run, mixed_cohort, run_of, seatings, with_columns

TIED = cohort({"a": "X Y", "b": "X"}, {"X": (1, 5), "Y": (1, 5)})


def said(run):
    headline, cost, details = verdict(run)
    return " ".join([headline, cost, *details])


def test_every_report_shows_every_seat_and_every_breach(capsys):
    for seed in range(200):
        run = arbitrary_run(mixed_cohort(seed, students=8, courses=4), seed)
        instance, found, table = run.instance, run.check, allocation_table(run)
        ids = [c for c, header in enumerate(table.headers) if header.startswith("Course ID")]
        assert [{row[c] for c in ids} - {""} for row in table.rows] == list(map(set, run.courses.values()))
        assert sum(len(roster.rows) for roster in rosters(run)) == found.seats
        assert (
            sum(row[1] for row in choices_table(run).rows if row[0] not in ("Not placed", "Not filled"))
            == found.seats
        )
        assert sum(row[-1] for row in tables.cost_table(run).rows) == instance.amount(found.total_cost)
        listed = [row[0] for row in violations_table(run).rows]
        assert listed.count("Breaks a rule") == len(found.breaches) + len(found.misplaced)
        assert set(listed) <= set(kinds(run))
        assert ("broken" in verdict(run).headline) == bool(found.breaches)
        assert "proven" not in said(run).lower()
        assert len(mail_merge_table(run).rows) == len(list(pages.letter_sections(run))) == len(run.seats)
        assert len(list(pages.report_sections(run))) == 3
        print_run(run, "summary")
        printed = capsys.readouterr().out
        assert all(table.title in printed for table in office_tables(run) if table.rows)


def test_the_price_of_fairness_honours_the_rules_or_is_not_given():
    priced = 0
    for seed in range(200):
        project = mixed_cohort(seed, students=4)
        if (run := best_run(project)) is None:
            continue
        instance, counts = run.instance, list(map(len, run.seats))
        assert ("not worked out" in fairness_price_sentence(run)) == bool(rules_beyond_a_flow(instance))
        if not rules_beyond_a_flow(instance):
            checks = (
                check(instance, seats) for seats in seatings(instance) if list(map(len, seats)) == counts
            )
            costs = [found.total_cost for found in checks if not found.breaches and not any(found.over_limit)]
            assert cheapest_with_envy(instance, run.seats) == min(costs)
            priced += bool(instance.office_rules)
    assert priced > 20


def test_luck_is_measured_against_the_best_that_a_list_allows():
    project = with_columns(
        cohort({"a": "A B C=D E"}, dict.fromkeys("ABCDE", 1), courses_each=2), block="M|M|||"
    )
    instance = run_of(project, {}).instance
    found = {
        "".join(pair): luck(instance, 0, tuple(map("ABCDE".index, pair))) for pair in combinations("ABCDE", 2)
    }
    assert [pair for pair, kind in found.items() if kind is Luck.ALL] == ["AC", "AD"]
    assert [pair for pair, kind in found.items() if kind is Luck.NONE] == ["BE"]


def test_a_proof_by_lots_is_for_that_draw_and_says_what_ties_cost():
    drawn = allocate(TIED, Settings())
    assert "proven lowest for this draw" in verdict(drawn).cost
    assert "--ties best" in said(drawn)
    assert "it drew lots" in said(allocate(TIED, Settings(method="promote")))
    project = replace(TIED, rules=replace(TIED.rules, ties="best"))
    used = best_run(project)
    assert "draw" not in verdict(used).cost
    assert other_way(drawn, [drawn, used]) == "Using ties to save seats instead costs 0."
    assert other_way(used, [drawn, used]) == f"Drawing lots instead costs {drawn.check.total_cost}."
    assert not other_way(drawn, [best_run(with_columns(project, capacity="2|1"))])
    assert "Ties" in compare.comparison_table([drawn, used]).headers


def test_strict_data_says_nothing_of_ties_or_rules():
    run = allocate(
        cohort({"a": "X Y", "b": "X"}, {"X": (1, 5), "Y": (1, 5), "Z": (1, 1)}, {"X": "a b"}), Settings()
    )
    assert not [word for word in ("lot", "draw", " tie", "Cancel", "Proven too") if word in said(run)]
    assert not office_tables(run)
    assert [row[-1] for row in tables.courses_table(run).rows] == [
        "Over capacity",
        "No students",
        "No students",
    ]


@pytest.mark.parametrize("method", ["minsum", "minmax", "stable", "budget", "trade-off"])
@pytest.mark.parametrize("bound", [None, 0])
def test_a_search_that_proved_nothing_claims_nothing(method, bound):
    settings = Settings(method=method, budget="9" if method == "budget" else None)
    run = run_of(with_columns(TIED, minimum="2|2"), {"a": "X", "b": "X"}, settings, lower_bound=bound)
    assert "proven" not in said(run).lower().replace("not proven", "")
    assert "the best found" in verdict(run).cost
    assert proof(run) in ("Not proven", "Gap 100.0%")


def test_those_left_out_are_told_which_rule_to_change():
    project = cohort(
        {"a": "Harp", "b": "P1", "c": "P1", "d": "Q1", "e": "Q2"},
        dict.fromkeys(("Harp", "P1", "Q1", "Q2"), 1),
    )
    project = replace(
        with_columns(project, minimum="8|||", supervisor="|P|Q|Q"),
        supervisors=(Supervisor("P", limit="1"), Supervisor("Q", most_courses="1")),
    )
    text = said(best_run(project))
    assert (
        "lower the minimum of Harp (wanted by 1), or let P take more students, or let Q run more courses."
        in text
    )
    assert "Cancel 2 courses: Harp and Q" in text


def test_sections_and_supervisors_are_counted():
    project = cohort(dict.fromkeys("abcd", "X"), {"X": (1, "")})
    project = with_columns(project, section_size="2", section_cost="10", supervisor="P")
    run = best_run(replace(project, supervisors=(Supervisor("P", "3", "7"),)))
    assert verdict(run).cost.startswith(
        "3 extra seats in 1 course, 2 sections, 1 extra student for 1 supervisor, cost 27"
    )
    assert [
        list(map(shown, table.rows[0])) for table in (*office_tables(run), tables.seat_requests_table(run))
    ] == [
        ["X", "4", "3", "2", "2", "1", "10", "20"],
        ["P", "4", "3", "1", "1", "7"],
        ["X", "1", "4", "3", "2", "0", "20"],
    ]


def test_the_verdict_counts_seats_and_names_who_is_short_or_never_answered():
    project = cohort({"ann": "X Y", "bob": "X"}, {"X": 1, "Y": 1}, courses_each=2)
    run = best_run(replace(project, absent=(Student("cy"),)))
    assert verdict(run).headline.startswith(
        "Everyone who answered has a course: 2 students have 3 of the 4 seats"
    )
    assert "too few usable choices for the courses that they need: bob." in said(run)
    assert "never answered, and has no seat: cy." in said(run)
    joined = best_run(replace(run.project, rules=replace(project.rules, unchosen=True)))
    assert verdict(joined).headline.startswith("Everyone is placed: 3 students have all 6 seats")


def test_a_course_far_over_its_capacity_is_pointed_out():
    project = cohort({f"s{n}": "X" for n in range(20)}, {"X": (5, 1)})
    assert "X has 20 students for 5 planned seats" in said(allocate(project, Settings()))
    assert "set limits" not in said(allocate(with_columns(project, limit="20"), Settings()))


def test_compare_shows_the_seats_that_change():
    project = cohort({"a": "X Y Z", "b": "X Y"}, dict.fromkeys("XYZ", 1), courses_each=2)
    one, other, fewer = (run_of(project, {"a": own, "b": "X Y"}) for own in ("X Y", "X Z", "X"))
    assert compare.moves_table(one, other).rows == [["a", "Y", "2", "Z", "3"]]
    assert compare.contenders([fewer, one]) == [1]
    assert shown(compare.trade_off_table([one]).rows[0][-2]) == "100.0"


def test_with_no_marks_nothing_is_said_of_cutoffs():
    project = cohort(dict.fromkeys("abc", "X Y"), {"X": (1, 1), "Y": (2, 1)}, ties="best")
    run = best_run(replace(project, students=tuple(s._replace(score="") for s in project.students)))
    text = explain_course(run, 0).text
    assert "It ranks all its applicants equally. 3 students competed for 1 seat." in text
    assert "cutoff" not in f"{text} {tables.courses_table(run).headers}".lower()


def test_a_block_has_its_own_first_choice_and_every_course_shows_a_name():
    project = cohort({"a": "X=Y=Z"}, dict.fromkeys("XYZ", 1), one_per_block=True, ties="best")
    run = run_of(with_columns(project, block="Mon|Tue|Tue", name="Pottery||"), {"a": "X Y"})
    assert "Pottery, your 1st choice" in (text := explain_student(run, 0).text)
    assert "Y, your joint 1st choice" in text
    table = allocation_table(run)
    assert table.rows[0][table.headers.index("Course for Tue")] == "Y"


def test_a_published_seat_that_lapses_is_named():
    project = with_columns(cohort({"a": "X Y", "b": "Y"}, {"X": 1, "Y": 1}), limit="0|")
    text = said(allocate(project, Settings(round_two="keep", first_round={"a": "X", "b": "Y"})))
    assert "nobody else is moved" in text
    assert "1 published seat has lapsed: a in X." in text
