"""What each command does. Each raises `InputError` for bad input."""

from argparse import Namespace
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from ccq_desktop.cli import console, output
from ccq_desktop.cli.corrections import corrections, with_flags
from ccq_desktop.files.allocation_file import check_elsewhere, gone_since, read_published
from ccq_desktop.files.atomic import write_atomically
from ccq_desktop.files.loading import load, read_all
from ccq_desktop.files.saving import RUN_SUFFIXES, refuse_target, save_run
from ccq_desktop.model.generators.example import example_project
from ccq_desktop.model.generators.synthetic import synthetic_project
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.numbers import counted, listed
from ccq_desktop.model.problems import InputError, refusal
from ccq_desktop.model.result import ignore
from ccq_desktop.model.settings import KEEP, Settings
from ccq_desktop.model.tables.inspection import find_problems
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rules import RULES, given_rules
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.runs.comparison import COMPARED, run_all
from ccq_desktop.runs.run import Run
from ccq_desktop.runs.work import Work
from ccq_desktop.solvers.bounds import named_bounds
from ccq_desktop.solvers.shared.clock import Clock
from ccq_desktop.solvers.shared.rounds import lapsed


def solve(options: Namespace) -> None:
    work = _load(options, options.files, RUN_SUFFIXES, options.published)
    method = options.method or ("minsum" if options.budget is None else "budget")
    settings = replace(work.settings, method=method, budget=options.budget)
    if options.round_two or options.round_rule or options.published:
        marked = work.published.as_first_round if work.published else None
        first_round = _published(options.published, work, options.encoding) if options.published else marked
        settings = replace(settings, round_two=options.round_rule or KEEP, first_round=first_round)
    with console.interruptible() as stop:
        run = allocate(work.project, settings, console.ProgressLines(), stop)
    _tell_lapsed(run)
    _deliver(run, options)


def check(options: Namespace) -> None:
    files, source = options.files, options.allocation or options.files[-1]
    work = _load(options, files if options.allocation else files[:-1] or files, RUN_SUFFIXES, source)
    sheets = read_all([source], options.encoding)
    _deliver(check_elsewhere(sheets, work.project, work.settings, options.course_column), options)


def compare(options: Namespace) -> None:
    from ccq_desktop.files.export.results import comparison_workbook

    work = _load(options, options.files, (".xlsx",))
    methods = (
        options.methods.split(",")
        if options.methods
        else [*COMPARED, *["budget"] * (options.budget is not None)]
    )
    settings, runs = replace(work.settings, budget=options.budget), []
    with console.interruptible() as stop:
        for found in run_all(work.project, settings, console.ProgressLines(), stop, methods):
            if isinstance(found, Run):
                runs.append(found)
            else:
                console.tell(f"note: {found}")
        if not runs:
            raise refusal("No method gave a result.", "See the notes above.")
        bounds = (
            named_bounds(runs[0].instance, Clock(settings.time_limit, ignore, stop)) if options.bounds else []
        )
    output.print_comparison(runs, bounds, options.format)
    if options.out:
        write_atomically(options.out, comparison_workbook(runs))


def model(options: Namespace) -> None:
    from ccq_desktop.files.export.program import program_file

    work = _load(options, options.files, (".lp", ".mps"))
    instance = build_instance(work.project, work.settings.pricing, work.settings.costs)
    data = program_file(instance, options.out.suffix, as_published=options.paper, relaxed=options.relax)
    write_atomically(options.out, data)


def generate(options: Namespace) -> None:
    _write_inputs(
        options.out, synthetic_project(options.students, options.courses, options.choices, options.seed)
    )


def example(options: Namespace) -> None:
    _write_inputs(options.out, example_project())


def template(options: Namespace) -> None:
    _write_inputs(options.out, None)


def _write_inputs(path: Path, project: Project | None) -> None:
    from ccq_desktop.files.export.inputs import inputs_workbook, template_workbook

    refuse_target(path, (".xlsx",))
    write_atomically(path, template_workbook() if project is None else inputs_workbook(project))


def _load(
    options: Namespace, files: Sequence[Path], suffixes: Sequence[str], other: Path | None = None
) -> Work:
    """The data with the flags applied. A project gives its pricing, costs and time limit as defaults."""
    if options.out:
        refuse_target(options.out, suffixes, [*files, *filter(None, [other])])
    correct = partial(corrections, options)
    rules = given_rules({name: getattr(options, name) for name in RULES})
    work, imported = load(
        files,
        correct,
        encoding=options.encoding,
        courses_from_choices=options.courses_from_choices,
        rules=rules,
    )
    for account in imported.accounts if imported else ():
        console.tell("\n  ".join(account.lines()))
    flags = {RULES[name].label: RULES[name].flag for name in rules}
    problems = [
        replace(problem, place=flags.get(problem.place, problem.place))
        for problem in (with_flags(imported) if imported else find_problems(work.project))
    ]
    if any(problem.is_error for problem in problems):
        raise InputError(problems)
    console.tell_problems(problems)
    given = {name: value for name, value in vars(options).items() if value is not None}
    settings = Settings(
        **{n: given.get(n, getattr(work.settings, n)) for n in ("pricing", "costs", "time_limit")}
    )
    return replace(work, settings=settings)


def _published(path: Path, work: Work, encoding: str | None) -> Mapping[str, str | Sequence[str] | None]:
    """From a results workbook or a project as it was then, or from any table of students and courses."""
    try:
        earlier = load([path])[0]
    except InputError:
        earlier = Work()
    run = earlier.published or earlier.shown
    seats = (
        run.as_first_round if run else read_published(read_all([path], encoding), work.project, work.settings)
    )
    console.tell_problems(gone_since(seats, work.project))
    return seats


def _tell_lapsed(run: Run) -> None:
    instance = run.instance
    if pairs := lapsed(instance, run.settings):
        seats = listed([f"{instance.students[s].id} in {instance.courses[c].id}" for s, c in pairs])
        console.tell(
            f"note: {counted(len(pairs), 'published seat has', 'published seats have')} lapsed: {seats}. "
            "Such a course is now closed or barred, clashes, or is more than the student needs. "
            "If the first round had --courses-each or --one-per-block, give that again."
        )


def _deliver(run: Run, options: Namespace) -> None:
    try:
        if options.out:
            save_run(run, options.out)
    finally:  # a file that cannot be written must not lose the result
        output.print_run(run, options.format)
