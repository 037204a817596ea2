"""A project's rules. Each is declared here once, for the flag, the keyword, the form, the record and the file."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral
from typing import Annotated, Any, NamedTuple, get_type_hints

LOTTERY, BEST = "lottery", "best"
AVERAGE, MOST_FIRST, BEST_WORST = "average", "most-first", "best-worst"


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
        if isinstance(value, tuple):
            return ", then ".join(value)
        return self.values[value] if self.values else str(value)


@dataclass(frozen=True)
class Rules:
    """How the tables become rankings, what each student needs, and what happens to those left over."""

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
    ties: Annotated[
        str,
        Rule(
            "Ties",
            "lottery (default) breaks ties first; best uses them to save seats",
            {BEST: "Use ties to save seats", LOTTERY: "Draw lots"},
        ),
    ] = LOTTERY
    aim: Annotated[
        str,
        Rule(
            "Among equally cheap allocations",
            "what counts as the best choices, once the cost is settled (default average)",
            {
                AVERAGE: "The best average choice",
                MOST_FIRST: "The most first choices",
                BEST_WORST: "The fewest of the worst choices",
            },
        ),
    ] = AVERAGE
    rank_by: Annotated[
        tuple[str, ...],
        Rule(
            "Courses rank by",
            "rank by this column of Students in place of Score; repeat it to break ties",
            metavar="COLUMN[=high|low]",
        ),
    ] = ()
    score_step: Annotated[
        str, Rule("Scores count in steps of", "scores with the same floor(score / N) are equal", metavar="N")
    ] = ""
    unchosen: Annotated[
        bool,
        Rule(
            "Courses that a student did not choose",
            "every other course is a student's tied last choice; implies --ties best",
            {False: "Never given", True: "Their last choice"},
        ),
    ] = False
    place_rest: Annotated[
        bool,
        Rule(
            "Students who are left out",
            "afterwards, give those left out the cheapest seats of their own lists, as exceptions",
            {False: "Stay out", True: "Placed afterwards, as exceptions"},
        ),
    ] = False
    courses_each: Annotated[
        int,
        Rule(
            "Courses a student",
            "how many courses each student takes, unless Courses needed says (default 1)",
            metavar="N",
        ),
    ] = 1
    one_per_block: Annotated[
        bool,
        Rule(
            "One course from each block",
            "everyone needs one course from each block in which they chose something",
            {False: "No", True: "Yes"},
        ),
    ] = False

    @property
    def uses_ties(self) -> bool:
        return self.ties == BEST or self.unchosen


RULES: dict[str, Rule] = {
    name: hint.__metadata__[0]._replace(name=name, default=getattr(Rules, name))
    for name, hint in get_type_hints(Rules, include_extras=True).items()
}

# Format 1 had these, in this order. Any later rule is recorded and digested only where it is not the default,
# so that what was saved before it came keeps its fingerprint.
FIRST_RULES = ("lower_score_first", "seed", "unlisted_ineligible", "seat_choiceless")


def rule_value(name: str, value: object) -> Any:
    """A value from a program or a file, as the rule holds it. Raises `TypeError` if it cannot be that."""
    if name not in RULES:
        raise TypeError(f'"{name}" is not a rule')
    kind = type(RULES[name].default)
    if kind is tuple and isinstance(value, str | list | tuple):
        value = (value,) if isinstance(value, str) else tuple(map(str, value))
    elif kind is int and isinstance(value, Integral):  # NumPy's too
        value = int(value)
    elif kind is str and isinstance(value, Integral | float | Decimal):
        value = str(value)
    if not isinstance(value, kind):
        raise TypeError(f"{name} cannot be {value!r}")
    return value


def given_rules(values: Mapping[str, object]) -> dict[str, Any]:
    """From flags or keywords, where None leaves a rule as it is."""
    given = ((name, value) for name, value in values.items() if value is not None or name not in RULES)
    return {name: rule_value(name, value) for name, value in given}


def stated_rules(rules: Rules) -> dict[str, Any]:
    """The first rules, and those of the later ones that are in use."""
    values = {name: getattr(rules, name) for name in (*FIRST_RULES, *sorted(RULES.keys() - set(FIRST_RULES)))}
    return {
        name: value for name, value in values.items() if name in FIRST_RULES or value != RULES[name].default
    }
