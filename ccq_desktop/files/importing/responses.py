"""Which of a student's responses stands: the latest."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import product

from ccq_desktop.files.importing.account import Account
from ccq_desktop.files.layouts.reading import Listing, Spot, Use
from ccq_desktop.model.tables.names import name_key, number_key

_STAMP = re.compile(
    r"(\d+)\D(\d+)\D(\d+)(?:\D+(\d+):(\d+)(?::(\d+))?\S*\s*([ap](?=\.? ?m))?)?", re.IGNORECASE
)
_ORDERS = ((0, 1, 2), (2, 1, 0), (2, 0, 1))  # where year, month and day stand: ISO, day first, month first

EARLIER = "an earlier response from the same student"
EMPTY = "an empty response from a student who has made choices"

_Moment = tuple[int, ...]
Times = dict[tuple[int, int, int], dict[Spot, _Moment]]  # for each order in which the dates can be read


def latest_only(account: Account, listings: Sequence[Listing]) -> list[Listing]:
    """By the time of each response where that is clear, and otherwise by its row."""
    view = account.reading.view
    by_student: defaultdict[str, list[Listing]] = defaultdict(list)
    for listing in listings:
        key = name_key(listing.owner)
        by_student[number_key(key) or key].append(listing)
    repeats = [responses for key, responses in by_student.items() if key and len(responses) > 1]
    if not repeats:
        return list(listings)
    readings = times_of(account, listings)
    dropped = set()
    for responses in repeats:
        said = [response for response in responses if any(response.cells)] or responses
        winners = {max((moments[r.at], r.at) for r in said)[1] for moments in readings.values()}
        latest = winners.pop() if len(winners) == 1 and readings else said[-1].at
        how = "the latest" if readings and not winners else "the last in the sheet"
        how += " with choices" * (len(said) < len(responses))
        message = f'"{responses[0].owner}" has {len(responses)} responses. This one, {how}, stands.'
        account.remark(message, view.sheet.place(*latest))
        for response in responses:
            if response.at != latest:
                dropped.add(response.at)
                if response.at[0] != latest[0]:
                    account.skipped[response.at[0]] = EARLIER if response in said else EMPTY
    return [listing for listing in listings if listing.at not in dropped]


def times_of(account: Account, listings: Sequence[Listing]) -> Times:
    """Each way to read all the dates. If one of them finds the sheet in order, that one alone."""
    view, time = account.reading.view, account.reading.column(Use.TIME)
    stamps, readings = {listing.at: view.cell(listing.at[0], time) for listing in listings}, {}
    for order in _ORDERS:
        moments = {at: moment for at, text in stamps.items() if (moment := _moment(text, order))}
        if len(moments) == len(stamps):
            readings[order] = moments
    in_order = {order: own for order, own in readings.items() if list(own.values()) == sorted(own.values())}
    return in_order or readings


def is_earlier(times: Times, at: Spot, other_times: Times, other_at: Spot) -> bool:
    """Whether a response surely came before one in another sheet. Two sheets of a form write dates alike."""
    pairs = [(order, order) for order in times if order in other_times] or list(product(times, other_times))
    return bool(pairs) and all(times[own][at] < other_times[other][other_at] for own, other in pairs)


def _moment(text: str, order: tuple[int, int, int]) -> _Moment | None:
    if not (match := _STAMP.match(text[:60])):
        return None
    year, month, day = (int(match[place + 1]) for place in order)
    hour = int(match[4]) % 12 + 12 * (match[7].lower() == "p") if match[7] else int(match[4] or 0)
    if month > 12 or day > 31 or (order[0] == 0 and year < 100):
        return None
    return year % 2000, month, day, hour, int(match[5] or 0), int(match[6] or 0)
