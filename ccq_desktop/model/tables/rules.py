"""A project's rules. Each is declared here once, for the flag, the keyword, the form, the record and the file."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple, get_type_hints


class Rule(NamedTuple):
    """Its `name` is the field of `Rules`, the Python keyword and the saved key."""

    label: str
    help: str
    values: Mapping[Any, str] | None = None  # each that it can take, in the user's words
    metavar: str | None = None
    name: str = ""
    default: Any = None

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    def wording(self, value: object) -> str:
        return self.values[value] if self.values else str(value)


@dataclass(frozen=True)
class Rules:
    """How the tables become rankings, and what happens to students who chose nothing."""

    lower_score_first: Annotated[
        bool, Rule("Best score", "a lower score ranks higher", {False: "Highest", True: "Lowest"})
    ] = False
    seed: Annotated[int, Rule("Lottery seed", "of the lottery that breaks ties", metavar="N")] = 0
    unlisted_ineligible: Annotated[
        bool,
        Rule(
            "Students not on a course's own list",
            "a course with its own list takes nobody else",
            {False: "Rank after it", True: "Ineligible"},
        ),
    ] = False
    seat_choiceless: Annotated[
        bool,
        Rule(
            "Students with no usable choice",
            "give spare seats to students with no usable choice",
            {False: "Left out", True: "Given spare seats"},
        ),
    ] = False


RULES: dict[str, Rule] = {
    name: hint.__metadata__[0]._replace(name=name, default=getattr(Rules, name))
    for name, hint in get_type_hints(Rules, include_extras=True).items()
}

# Format 1 had these, in this order. Any later rule is recorded and digested only where it is not the default,
# so that what was saved before it came keeps its fingerprint.
FIRST_RULES = ("lower_score_first", "seed", "unlisted_ineligible", "seat_choiceless")


def stated_rules(rules: Rules) -> dict[str, Any]:
    """The first rules, and those of the later ones that are in use."""
    values = {name: getattr(rules, name) for name in (*FIRST_RULES, *sorted(RULES.keys() - set(FIRST_RULES)))}
    return {
        name: value for name, value in values.items() if name in FIRST_RULES or value != RULES[name].default
    }
