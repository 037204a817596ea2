"""What headers and cells tend to say. These are hints: a sheet in another language is told by its content."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache

from ccq_desktop.model.numbers import NumberError, parse_number


@lru_cache(maxsize=16384)
def plain(text: str) -> str:
    """Lower-case words with no accents: "StudentID_2" is "student id 2"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)", " ", text[:300]).replace("#", " no ")
    bare = "".join(
        c for c in unicodedata.normalize("NFKD", spaced.casefold()) if not unicodedata.combining(c)
    )
    return " ".join(re.findall(r"[^\W_]+", bare))


class Words:
    def __init__(self, alternatives: str) -> None:
        self._pattern = re.compile(rf"\b(?:{alternatives})\b")

    def __call__(self, text: str) -> bool:
        return self._pattern.search(plain(text)) is not None

    def only(self, text: str) -> bool:
        return self._pattern.fullmatch(plain(text)) is not None


STUDENT = Words(
    r"student\w*|studierende\w*|candidat\w*|applicants?|residents?|pupils?|participants?|learners?|etudiant\w*|eleves?"
    r"|estudiantes?|alumn[oa]s?|alun[oa]s?|schuler\w*|leerling\w*"
)
COURSE = Words(
    r"courses?|modules?|modul|electives?|projects?|topics?|programs?|hospitals?|class|seminars?|subjects?|units?"
    r"|kurs\w*|cours|cursos?|cors[oi]|cursus|vak|projekt\w*|projets?|thema|asignaturas?|disciplinas?|fach"
)
ID = Words(r"id|\w*number|no|nr|n|num\w*|\w*nummer|code|codigo|codice|crn|identif\w*|studentid|courseid")
STUDENT_ID = Words(
    r"roll\w*|matri[ck]\w*|registration|reg no|enrol\w* (no|number)|student(en)?(id|nummer|nr)"
)
LOGIN = Words(r"user ?name|user id|login|net ?id|benutzername|anmeldename")
NAME = Words(
    r"\w*name|naam|nom|prenom|nombre|nome|apellidos?|cognome|title|titel|titre|titulo|intitule|bezeichnung"
)
TIME = Words(r"time ?stamp|time|date|submitted|zeitstempel|datum|horodat\w*|marca temporal|fecha|tijdstempel")
CHOICE = Words(
    r"choices?|pref\w*|options?|picks?|wish|priority|backup|reserve|alternative|\w*wahl|\w*wunsch|prafer\w*"
    r"|choix|v(oe|œ)ux?|opcion|opcao|eleccion|scelta|keuze|voorkeur|wybor"
)
RANK = Words(
    r"rank\w*|rang\w*|order|position|priorit\w*|reihenfolge|ordre|class(ement|ez)|orde[nm]|ordine|volgorde"
)
SCORE = Words(
    r"scores?|marks?|grades?|[cs]?gpa|average|merit|points?|rat(e|ing)s?|percent\w*|note|noten\w*|punkt\w*|moyenne"
    r"|nota|media|promedio|voto|cijfer|\w*schnitt|aggregate|wam"
)
CAPACITY = Words(
    r"capacit\w*|cap|max\w*|places|seats|spots|slots|quota|size|intake|vacancies|kapazitat|\w*platze|plazas|cupos?"
    r"|vagas|posti|plaatsen|capacidade?|effectif|strength"
)
COST = Words(r"costs?|price|fee|kosten|preis|cout|prix|cost[eo]|custo|precio|prijs")
LIMIT = Words(r"limit\w*|room (size|capacity|max\w*)|ceiling|obergrenze|limiet")
LEAST = Words(r"min|minim\w*|mindest\w*|lower")
UNRELATED = Words(r"credits?|ects|creditos?|year|\w*semester|term|level|hours|room|age|duration|progress")
TOTAL = Words(r"(grand |sub ?)?totals?( .*)?|(no|number|count) of .*|count|sum|summe|gesamt|totale?|totaal")
ALLOCATED = Words(
    r"alloca\w*|allot\w*|assign\w*|placed|placement|result|match\w*|zuteilung|affectation|asignacion"
)
NO_CHOICE = Words(  # of a column that names courses
    r"majors?|minors?|hauptfach|nebenfach|department|taken|took|completed|passed|previous\w*|current\w*"
    r"|last (year|term|semester)|least|not|avoid\w*|exclu\w*"
)
NO_SCORE = Words(r"absent|abs|abwesend|ausente|withheld|pending|incomplete")
NOTHING = Words(
    r"none|n ?a|nil|null|nan|unrated|no (choice|preference|limit)|not (ranked|applicable)|unlimited"
)

_ORDINALS = (
    "first premier premiere erste erster erstwahl erstwunsch primera primer primeira prima eerste",
    "second deuxieme seconde zweite zweiter zweitwahl zweitwunsch segunda segundo seconda tweede",
    "third troisieme dritte dritter drittwahl drittwunsch tercera tercer terceira terza derde",
    "fourth quatrieme vierte vierter cuarta quarta vierde",
    "fifth cinquieme funfte funfter quinta vijfde",
    *("sixth", "seventh", "eighth", "ninth", "tenth"),
)
_NUMBER_OF = {word: number for number, words in enumerate(_ORDINALS, start=1) for word in words.split()}
_NUMBERED = re.compile(r"(\d{1,4})(st|nd|rd|th|er|ere|re|e|eme|de|a|o)?")
_LABELLED = re.compile(r"(\d{1,4})\s*[-–:(]?\s*[^\d]*")
ERRORS = frozenset(
    "#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #ERROR! #NV #BEZUG! #WERT! Err:502".split()  # noqa: SIM905
)


def says_nothing(cell: str) -> bool:
    """A placeholder such as "-" or "none"."""
    return not cell.strip("-–—./ ") or (len(cell) < 20 and cell not in ERRORS and NOTHING.only(cell))


def numbered(header: str) -> tuple[str, int] | None:
    """A header such as "2nd choice" as its stem and its number. The last number counts."""
    words = plain(header).split()
    for at in reversed(range(len(words))):
        match = _NUMBERED.fullmatch(words[at])
        if match or words[at] in _NUMBER_OF:
            stem = "wahl" if CHOICE(words[at]) else " ".join(words[:at] + words[at + 1 :])
            return stem, int(match[1]) if match else _NUMBER_OF[words[at]]
    return None


@lru_cache(maxsize=4096)
def ordinal(cell: str) -> int | None:
    """The number in "1st", "2. Choice" or "Third choice", which say for themselves that 1 is best."""
    found = numbered(cell) if len(cell) < 40 else None
    if found is None or number(cell) is not None:
        return None
    stem, place = found
    return place if not stem or CHOICE(stem) or RANK.only(stem) else None


def number(cell: str) -> Decimal | None:
    try:
        return parse_number(cell)
    except NumberError:
        return Decimal(cell.replace(",", ".")) if re.fullmatch(r"\d+,\d{3}", cell) else None


@lru_cache(maxsize=65536)
def rating(cell: str) -> float | None:
    """A cell of a grid: a number, an ordinal, or a number with a label such as "5 - very keen"."""
    if (value := number(cell)) is not None:
        return float(f"{value:.12g}")  # 0.8300000000000001 ties with 0.83
    if (place := ordinal(cell)) is not None:
        return place
    return int(match[1]) if (match := _LABELLED.fullmatch(cell)) else None
