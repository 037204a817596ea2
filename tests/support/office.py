"""Tiny cohorts with any mix of the office rules, and every fair allocation of one, straight from the definitions.

The brute force reads the plain numbers that a cohort was drawn from, and nothing that the app makes of them but
the order that the lottery draws.
"""

import random
from collections import Counter
from dataclasses import dataclass, replace
from itertools import combinations, product

from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Course, Pin, Ranking, Student, Supervisor
from ccq_desktop.model.tables.rules import Rules

MIXES = (
    "limits",
    "pins",
    "minimums",
    "sections",
    "supervisors",
    "conditions",
    "several",
    "blocks",
    "unchosen",
    "lots",
)


@dataclass
class Offer:
    capacity: int
    cost: int
    limit: int | None = None
    minimum: int = 0
    must_run: bool = False
    size: int | None = None
    section: int | None = None
    supervisor: int | None = None
    block: str = ""
    years: tuple = ()  # to which it is open, if not all
    priority: int | None = None  # a year
    own: tuple = ()  # its list, as groups of equals
    most: int | None = None  # of a supervisor


@dataclass
class Person:
    score: int | None
    year: int
    need: int
    tiers: tuple


class Office:
    def __init__(self, seed, mix=None, students=5, courses=4, pricing="extra-seats"):
        draw = random.Random(seed)
        mix = (
            {name for name in MIXES if draw.random() < (0.12 if name == "unchosen" else 0.35)}
            if mix is None
            else set(mix)
        )
        students -= students < 7 and bool(mix & {"several", "unchosen"})
        count, people, self.pricing = (
            draw.randint(max(2, courses - 2), courses),
            draw.randint(students - 2, students),
            pricing,
        )
        share = max(2, people * (1 + ("several" in mix)) // count)

        def maybe(name, chance, value, otherwise=None):
            return value if name in mix and draw.random() < chance else otherwise

        self.supervisors = [
            Offer(
                draw.choice((None, *range(2 * share))),
                draw.choice((0, 1, 3)),
                draw.choice((None, None, draw.randint(1, 2 * share))),
                most=draw.choice((None, None, 1, 2)),
            )
            for _ in range(max(2, count // 3) * ("supervisors" in mix))
        ]
        self.courses = [
            Offer(
                draw.randint(0, share),
                draw.choice((0, 1, 1, 2, 5)),
                maybe("limits", 0.5, draw.randint(0, share + 1)),
                maybe("minimums", 0.6, draw.randint(2, share + 1), 0),
                maybe("minimums", 0.12, True, False),
                maybe("sections", 0.7, draw.randint(1, 3)),
                maybe("sections", 0.7, draw.choice((0, 2, 7))),
                maybe("supervisors", 0.8, draw.randrange(len(self.supervisors) or 1)),
                maybe("blocks", 0.8, draw.choice("AB"), ""),
                maybe("conditions", 0.3, tuple(draw.sample((1, 2, 3), 2)), ()),
                maybe("conditions", 0.4, draw.randint(1, 3)),
                _tied(draw, draw.sample(range(people), draw.randint(1, people)), 0.4)
                if draw.random() < 0.5
                else (),
            )
            for _ in range(count)
        ]
        for course in self.courses:
            course.size = course.size if course.section is not None else None
            course.limit = None if course.must_run and course.limit == 0 else course.limit
            course.minimum = min(course.minimum, course.limit or course.minimum)
        self.students = [
            Person(
                draw.choice((None, 1, 2, 2, 3)),
                draw.randint(1, 3),
                maybe("several", 0.7, draw.choice((2, 2, 3)), 1),
                _tied(
                    draw,
                    draw.sample(range(count), min(count, draw.choice((0, 1, 2, 2, 3, 3, 3, 4, 4)))),
                    0.25,
                ),
            )
            for _ in range(people)
        ]
        ruled = [(s, draw.randrange(count)) for s in draw.sample(range(people), 2 * ("pins" in mix))]
        self.pins = {s: c for s, c in ruled[:1] if self.courses[c].limit != 0}
        self.bars = set(ruled[1:])
        self.rules = Rules(
            seed=draw.randint(0, 3),
            ties="lottery" if "lots" in mix else "best",
            unchosen="unchosen" in mix,
            aim=draw.choice(("average", "average", "most-first", "best-worst")),
        )
        self._drawn = None if self.rules.uses_ties else build_instance(self.project)

    @property
    def project(self):
        def text(value):
            return "" if value is None else str(value)

        def cells(prefix, tiers):
            return tuple(" = ".join(f"{prefix}{n}" for n in tier) for tier in tiers)

        return Project(
            tuple(
                Student(
                    f"S{s}",
                    "",
                    text(p.score),
                    cells("C", p.tiers),
                    (str(p.year),),
                    text(p.need) * (p.need > 1),
                )
                for s, p in enumerate(self.students)
            ),
            tuple(
                Course(
                    f"C{c}",
                    "",
                    *map(text, (o.capacity, o.cost, o.limit, o.minimum or None)),
                    "yes" * o.must_run,
                    text(o.size),
                    text(o.section),
                    "" if o.supervisor is None else f"Dr {o.supervisor}",
                    o.block,
                    f"Year = {', '.join(map(str, o.years))}" * bool(o.years),
                    f"year={o.priority}" * bool(o.priority),
                )
                for c, o in enumerate(self.courses)
            ),
            tuple(Ranking(f"C{c}", cells("S", o.own)) for c, o in enumerate(self.courses) if o.own),
            (
                *(Pin(f"S{s}", f"C{c}") for s, c in self.pins.items()),
                *(Pin(f"S{s}", f"C{c}", "bar") for s, c in self.bars),
            ),
            ("Year",),
            self.rules,
            supervisors=tuple(
                Supervisor(f"Dr {n}", *map(text, (o.capacity, o.cost, o.limit, o.most)))
                for n, o in enumerate(self.supervisors)
            ),
        )

    def under(self, **rules):
        self.rules = replace(self.rules, **rules)
        self._drawn = None if self.rules.uses_ties else build_instance(self.project)
        return self

    def rank(self, s, c):
        tiers = self.students[s].tiers
        return next((at for at, tier in enumerate(tiers, start=1) if c in tier), len(tiers) + 1)

    def options(self, s):
        chosen = {c for tier in self.students[s].tiers for c in tier}
        return [
            c
            for c, offer in enumerate(self.courses)
            if (c in chosen or self.rules.unchosen)
            and (s, c) not in self.bars
            and self.students[s].year in (offer.years or (1, 2, 3))
        ]

    def liking(self, s, c):
        if self.pins.get(s) == c:
            return -1  # it is never given up
        return self._drawn.choices[s].index(c) if self._drawn else self.rank(s, c)

    def level(self, s, c):
        if self._drawn:
            return self._drawn.rankings[c].index(s)
        person, offer = self.students[s], self.courses[c]
        listed = next(((0, at) for at, group in enumerate(offer.own) if s in group), None)
        usual = listed or (1 if person.year == offer.priority else 2, -(person.score or 0))
        return (all(c not in tier for tier in person.tiers), usual)

    def clash(self, one, other):
        return one == other or self.courses[one].block == self.courses[other].block != ""

    def wants(self, s, c, held):
        as_good = [own for own in held if self.liking(s, own) <= self.liking(s, c)]
        return len(as_good) < self.students[s].need and not any(self.clash(own, c) for own in as_good)

    def bundles(self, s):
        pinned = [self.pins[s]] if s in self.pins else []
        others = [c for c in self.options(s) if c not in pinned]
        sets = (
            (*pinned, *more)
            for n in range(self.students[s].need + 1 - len(pinned))
            for more in combinations(others, n)
        )
        return [own for own in sets if not any(self.clash(*two) for two in combinations(own, 2))]

    def keeps_rules(self, seats, planned=False):
        loads, pinned = Counter(c for own in seats for c in own), Counter(self.pins.values())

        def fits(offer, courses):
            load, fixed = (sum(counts[c] for c in courses) for counts in (loads, pinned))
            within_plan = not planned or offer.capacity is None or load <= max(offer.capacity, fixed)
            return within_plan and (offer.limit is None or load <= offer.limit)

        for c, offer in enumerate(self.courses):
            if not fits(offer, [c]) or 0 < loads[c] < offer.minimum or (offer.must_run and not loads[c]):
                return False
        for n, offer in enumerate(self.supervisors):
            own = [c for c, course in enumerate(self.courses) if course.supervisor == n]
            if not fits(offer, own) or (
                offer.most is not None and sum(loads[c] > 0 for c in own) > offer.most
            ):
                return False
        return True

    def is_fair(self, seats, published=None):
        return not any(
            self.level(s, c) < self.level(rival, c) and self.wants(s, c, seats[s])
            for rival, own in enumerate(seats)
            for c in own
            if self.pins.get(rival) != c and not (published and c in published[rival])
            for s in range(len(seats))
            if c in self.options(s)
        )

    def fair(self, planned=False, published=None, may_hold=lambda s, own: True):
        each = ([own for own in self.bundles(s) if may_hold(s, own)] for s in range(len(self.students)))
        return [
            seats
            for seats in product(*each)
            if self.keeps_rules(seats, planned) and self.is_fair(seats, published)
        ]

    def costs(self, seats):
        loads, free = Counter(c for own in seats for c in own), self.pricing == "extra-seats"
        costs = []
        for c, offer in enumerate(self.courses):
            charged = max(0, loads[c] - offer.capacity * free)
            costs.append(offer.cost * charged + (offer.section or 0) * -(-charged // (offer.size or 99)))
        for n, offer in enumerate(self.supervisors):
            load = sum(loads[c] for c, course in enumerate(self.courses) if course.supervisor == n)
            costs.append(0 if offer.capacity is None else offer.cost * max(0, load - offer.capacity * free))
        return costs

    def goals(self, seats, total=sum):
        """In their order, and lower is better."""
        ranks = Counter(self.rank(s, c) for s, own in enumerate(seats) for c in own if self.pins.get(s) != c)
        every = range(1, len(self.courses) + 2)
        choices = {
            "average": [sum(rank * count for rank, count in ranks.items())],
            "most-first": [-ranks[rank] for rank in every],
            "best-worst": [ranks[rank] for rank in reversed(every)],
        }
        return (
            -sum(map(bool, seats)),
            -sum(map(len, seats)),
            total(self.costs(seats)),
            choices[self.rules.aim],
        )


def _tied(draw, items, chance):
    tiers = []
    for item in items:
        if tiers and draw.random() < chance:
            tiers[-1].append(item)
        else:
            tiers.append([item])
    return tuple(tiers)
