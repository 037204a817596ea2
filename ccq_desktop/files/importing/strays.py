"""Rows of a table of choices that are no student: totals, notes and section headings."""

from ccq_desktop.files.importing.account import Account
from ccq_desktop.files.layouts import words
from ccq_desktop.files.layouts.catalogue import OWNERS_IN_HEADER
from ccq_desktop.files.layouts.reading import Listing


def without_strays(account: Account, listings: list[Listing]) -> list[Listing]:
    reading, rows = account.reading, account.reading.view.sheet.rows
    if reading.layout in OWNERS_IN_HEADER:
        return listings

    def is_total(listing: Listing) -> bool:
        first, *rest = filter(None, rows[listing.at[0]])
        return words.TOTAL.only(first) and all(words.number(cell) is not None for cell in rest)

    spaced = (one for one in listings if " " in one.owner and any(one.cells) and not is_total(one))
    most_words = max((len(one.owner.split()) for one in spaced), default=1)

    def is_note(listing: Listing) -> bool:
        first, *rest = filter(None, rows[listing.at[0]])
        wordy = len(first.split()) > (most_words if listing.owner else 4)
        return not rest and not reading.standard and (wordy or not any(map(str.isalnum, first)))

    end = len(listings)
    while end and (is_total(listings[end - 1]) or is_note(listings[end - 1])):
        end -= 1
        account.skipped[listings[end].at[0]] = "a note or a total under the table"
    if most_words == 1:  # where IDs are names, a longer one may only be a student with no choices
        headings = (one.at[0] for one in listings[:end] if not any(one.cells) and is_note(one))
        account.skipped |= dict.fromkeys(headings, "a heading inside the table")
    return [listing for listing in listings if listing.at[0] not in account.skipped]
