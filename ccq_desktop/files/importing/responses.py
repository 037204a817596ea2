"""Which of a student's responses stands: the latest."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ccq_desktop.files.importing.account import Account
from ccq_desktop.files.layouts.reading import Listing, Use
from ccq_desktop.model.names import name_key, number_key

_STAMP = re.compile(r"(\d+)\D(\d+)\D(\d+)\D+(\d+):(\d+)(?::(\d+))?\S*\s*([ap](?=\.? ?m))?", re.IGNORECASE)
_ORDERS = ((0, 1, 2), (2, 1, 0), (2, 0, 1))  # where year, month and day stand: ISO, day first, month first

_Moment = tuple[int, ...]


def latest_only(account: Account, listings: Sequence[Listing]) -> list[Listing]:
    """By the time of each response where that is clear, and otherwise by its row."""
    view, time = account.reading.view, account.reading.column(Use.TIME)
    by_student: defaultdict[str, list[Listing]] = defaultdict(list)
    for listing in listings:
        key = name_key(listing.owner)
        by_student[number_key(key) or key].append(listing)
    repeats = [responses for key, responses in by_student.items() if key and len(responses) > 1]
    if not repeats:
        return list(listings)
    readings = _readings({listing.at: view.cell(listing.at[0], time) for listing in listings})
    dropped = set()
    for responses in repeats:
        winners = {max((moments[r.at], r.at) for r in responses)[1] for moments in readings}
        latest = winners.pop() if len(winners) == 1 and readings else responses[-1].at
        how = "the latest" if readings and not winners else "the last in the sheet"
        message = f'"{responses[0].owner}" has {len(responses)} responses. This one, {how}, stands.'
        account.remark(message, view.sheet.place(*latest))
        for response in responses:
            if response.at != latest:
                dropped.add(response.at)
                if response.at[0] != latest[0]:
                    account.skipped[response.at[0]] = "an earlier response from the same student"
    return [listing for listing in listings if listing.at not in dropped]


def _readings(stamps: dict[tuple[int, int], str]) -> list[dict[tuple[int, int], _Moment]]:
    """Each way to read all the dates. If one of them finds the sheet in order, that one alone."""
    readings = []
    for order in _ORDERS:
        moments = {at: moment for at, text in stamps.items() if (moment := _moment(text, order))}
        if len(moments) == len(stamps):
            readings.append(moments)
    return [moments for moments in readings if list(moments.values()) == sorted(moments.values())] or readings


def _moment(text: str, order: tuple[int, int, int]) -> _Moment | None:
    if not (match := _STAMP.match(text[:60])):
        return None
    year, month, day = (int(match[place + 1]) for place in order)
    hour = int(match[4]) % 12 + 12 * (match[7].lower() == "p") if match[7] else int(match[4])
    if month > 12 or day > 31 or (order[0] == 0 and year < 100):
        return None
    return year % 2000, month, day, hour, int(match[5]), int(match[6] or 0)
