"""What was judged about a sheet, and what must be asked before it can be read."""

from ccq_desktop.files.importing.account import Account
from ccq_desktop.files.layouts import scores
from ccq_desktop.files.layouts.catalogue import has_scale
from ccq_desktop.files.layouts.reading import Reading, Role, Use

_NEEDED = {
    Role.CHOICES: (Use.ID, Use.CHOICE),
    Role.RANKINGS: (Use.ID, Use.CHOICE),
    Role.COURSES: (Use.ID,),
    Role.MARKS: (Use.ID, Use.SCORE),
    Role.PINS: (Use.ID, Use.COURSE),
    Role.SUPERVISORS: (Use.ID,),
}


def direction_question(reading: Reading) -> str:
    """Of the sheet's scale of choices, or else of its score. Empty if there is nothing to ask."""
    if reading.high_is_best is not None or reading.standard:
        return ""
    if has_scale(reading):
        return "Nothing tells whether 1 is the best or the worst here."
    score = reading.column(Use.SCORE)
    if score is not None and scores.high_is_best(reading.view, score) is None:
        return f'Nothing tells whether 1 is the best or the worst "{reading.view.label(score)}".'
    return ""


def is_usable(account: Account) -> bool:
    """Say what was judged and what must be asked. False if the sheet cannot be read as it is set."""
    reading, view = account.reading, account.reading.view
    if reading.role is Role.IGNORE:
        if not view.sheet.name:  # a whole file
            account.remark(f"This file is not used. {reading.remark}")
        return False
    for remark in filter(None, [*view.sheet.remarks, reading.remark]):
        account.remark(remark)
    if sum(len(row) - row.count("") > 2 for row in view.sheet.rows[: max(0, view.header_row)]) > 3:
        account.remark("There is another table above the header. To use it, move it to a sheet of its own.")
    if reading.doubt:
        account.error(reading.doubt, "Confirm it, or correct the role or the columns.")
    if question := direction_question(reading):
        account.error(question, "Say which end of the scale is best.")
    needed = [use for use in _NEEDED[reading.role] if (use, reading.layout) != (Use.ID, "people")]
    for use in (missing := [use for use in needed if use not in reading.uses]):
        account.error(f"No {'ID' if use is Use.ID else use} column was found.", "Say which column it is.")
    return not missing
