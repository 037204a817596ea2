"""Which of the optional columns and rules a project uses, and taking them out of it."""

from dataclasses import replace
from typing import Any

from ccq_desktop.model.numbers import counted
from ccq_desktop.model.tables.columns import Feature
from ccq_desktop.model.tables.edits import rows_of, with_rows
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import COLUMNS, Table
from ccq_desktop.model.tables.rules import RULES

FEATURE_RULES = {Feature.SEVERAL: "courses_each", Feature.BLOCKS: "one_per_block"}


def features_in_use(project: Project) -> frozenset[Feature]:
    """By a cell or by a rule."""
    ruled = (f for f, name in FEATURE_RULES.items() if getattr(project.rules, name) != RULES[name].default)
    return frozenset((*project.features(), *ruled))


def without_feature(project: Project, feature: Feature) -> tuple[Project, list[str]]:
    """With a phrase for each thing that was cleared."""
    cleared = []
    for table, columns in COLUMNS.items():
        for column in (column for column in columns if column.feature is feature):
            blank: dict[str, Any] = {column.field: ""}
            rows = rows_of(project, table)
            if count := sum(bool(getattr(row, column.field).strip()) for row in rows):
                cleared.append(f'"{column.header}" for {counted(count, table.lower().removesuffix("s"))}')
                project = with_rows(project, table, (row._replace(**blank) for row in rows))
    if feature is Feature.SUPERVISORS and project.supervisors:
        if count := sum(not row.is_blank() for row in project.supervisors):
            cleared.append(f"the list of {counted(count, 'supervisor')}")
        project = with_rows(project, Table.SUPERVISORS, ())
    if (name := FEATURE_RULES.get(feature)) and getattr(project.rules, name) != RULES[name].default:
        cleared.append(f'the rule "{RULES[name].label}"')
        project = replace(project, rules=replace(project.rules, **{name: RULES[name].default}))
    return project, cleared
