"""Settings and results as JSON. These keys are part of the saved formats: add to them, and never rename."""

from typing import Any, TypeVar

from ccq_desktop.model.result import Allocation, Moved, Origin, Result
from ccq_desktop.model.settings import Settings
from ccq_desktop.model.tables.rules import Rules, rule_value, stated_rules
from ccq_desktop.runs.run import Run

_Kind = TypeVar("_Kind")
_NONE = type(None)
_SETTINGS: dict[str, Any] = {
    "method": str,
    "pricing": (str, _NONE),
    "costs": str,
    "time_limit": (int, float),
    "budget": (str, _NONE),
    "round_two": (str, _NONE),
    "first_round": (dict, _NONE),
}
_RESULT: dict[str, Any] = {
    "further": list,
    "afterwards": list,
    "proven": bool,
    "choices_proven": bool,
    "lower_bound": (int, _NONE),
    "most_placed": (int, _NONE),
    "guarantee": (int, _NONE),
    "seconds": (int, float),
    "stopped": bool,
    "notes": list,
}
_ABOUT = {"id": str, "name": str, "created": str, "version": str}


def of_type(value: object, kind: type[_Kind]) -> _Kind:
    if not isinstance(value, kind):
        raise TypeError(f"expected {kind}")
    return value


def rules_to_json(rules: Rules) -> dict[str, Any]:
    return stated_rules(rules)


def rules_from_json(data: dict[str, Any]) -> Rules:
    """A rule that was not saved has its default."""
    return Rules(**{name: rule_value(name, value) for name, value in data.items()})


def settings_to_json(settings: Settings) -> dict[str, Any]:
    return _fields(settings, _SETTINGS)


def settings_from_json(data: dict[str, Any]) -> Settings:
    return Settings(**_checked(data, _SETTINGS))


def run_to_json(run: Run) -> dict[str, Any]:
    """All but the data and the allocation."""
    origin = {"origin": run.result.origin} if run.result.origin else {}
    return _fields(run, _ABOUT) | {
        "settings": settings_to_json(run.settings),
        "result": _fields(run.result, _RESULT) | origin,
    }


def result_from_json(data: dict[str, Any], allocation: Allocation) -> Result:
    fields = _checked(data["result"], _RESULT)
    for key in ("further", "afterwards"):
        fields[key] = tuple((of_type(student, int), of_type(course, int)) for student, course in fields[key])
    fields["notes"] = tuple(of_type(note, str) for note in fields["notes"])
    if "origin" in data["result"]:
        fields["origin"] = _origin(*data["result"]["origin"])
    return Result(allocation=allocation, **fields)


def _origin(method: object, proven: object, choices_proven: object, moved: list[Any]) -> Origin:
    students = tuple(
        Moved(of_type(student, str), *(tuple(of_type(course, str) for course in own) for own in lists))
        for student, *lists in moved
    )
    return Origin(of_type(method, str), of_type(proven, bool), of_type(choices_proven, bool), students)


def run_from_format_1(data: dict[str, Any]) -> dict[str, Any]:
    """It gave one course each, and proved nothing of the choices."""
    return data | {"result": {"further": [], "afterwards": [], "choices_proven": False} | data["result"]}


def about_from_json(data: dict[str, Any]) -> dict[str, Any]:
    """The fields of a run that name and date it."""
    return _checked(data, _ABOUT)


def _fields(source: object, kinds: dict[str, Any]) -> dict[str, Any]:
    return {key: getattr(source, key) for key in kinds}


def _checked(data: dict[str, Any], kinds: dict[str, Any]) -> dict[str, Any]:
    return {key: of_type(data[key], kind) for key, kind in kinds.items()}
