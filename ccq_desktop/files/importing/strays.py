"""Rows of a table of choices that are no student: totals, notes and section headings."""

import re

from ccq_desktop.files.importing.account import Account
from ccq_desktop.files.layouts import words
from ccq_desktop.files.layouts.catalogue import OWNERS_IN_HEADER
from ccq_desktop.files.layouts.header import is_mere_label
from ccq_desktop.files.layouts.reading import Listing, Reading, Use

SEATS = "the courses' seats"

_TOP = 2  # rows under a grid's header that may still describe its courses
_LONGEST_NAME = 4  # in words
_NAME = re.compile(r"[^\W\d_]+([ '’-][^\W\d_]+)*")


def without_strays(account: Account, listings: list[Listing]) -> list[Listing]:
    reading, rows = account.reading, account.reading.view.sheet.rows
    if reading.layout in OWNERS_IN_HEADER:
        return listings
    if (seats := row_of_seats(reading)) is not None and seats in reading.view.body:
        top = reading.view.body[:_TOP]
        if seats in top and seats not in reading.view.body[-1:]:
            account.skipped |= dict.fromkeys(top[: top.index(seats)], "about the courses, above their seats")
        account.skipped[seats] = SEATS
        listings = [listing for listing in listings if listing.at[0] not in account.skipped]

    def is_total(listing: Listing) -> bool:
        first, *rest = filter(None, rows[listing.at[0]])
        return words.TOTAL.only(first) and all(words.number(cell) is not None for cell in rest)

    spaced = (one for one in listings if " " in one.owner and any(one.cells) and not is_total(one))
    most_words = max((len(one.owner.split()) for one in spaced), default=1)

    def is_note(listing: Listing) -> bool:
        first, *rest = filter(None, rows[listing.at[0]])
        may_be_name = most_words > 1 and len(first.split()) <= _LONGEST_NAME and _NAME.fullmatch(first)
        wordy = len(first.split()) > (most_words if listing.owner else _LONGEST_NAME) and not may_be_name
        return not rest and not reading.standard and (wordy or not any(map(str.isalnum, first)))

    end = len(listings)
    while end and (is_total(listings[end - 1]) or is_note(listings[end - 1])):
        end -= 1
        account.skipped[listings[end].at[0]] = "a note or a total under the table"
    if most_words == 1:  # where IDs are names, a longer one may only be a student with no choices
        headings = (one.at[0] for one in listings[:end] if not any(one.cells) and is_note(one))
        account.skipped |= dict.fromkeys(headings, "a heading inside the table")
    return [listing for listing in listings if listing.at[0] not in account.skipped]


def row_of_seats(reading: Reading) -> int | None:
    """In a grid, a row such as "Capacity, 12, 20, 8" by the header or at the foot."""
    view, columns = reading.view, reading.columns(Use.CHOICE)
    near = [*range(max(0, view.header_row))[-3:], *view.body[:_TOP], *view.body[-3:]]
    for row in near if reading.layout == "grid" else ():
        said = [cell for column, cell in enumerate(view.sheet.rows[row]) if cell and column not in columns]
        is_numbers = all(words.number(view.cell(row, column)) is not None for column in columns)
        if (
            is_numbers
            and len(said) == 1
            and words.CAPACITY(said[0])
            and is_mere_label(said[0])
            and said[0] != "Max"
        ):
            return row
    return None
