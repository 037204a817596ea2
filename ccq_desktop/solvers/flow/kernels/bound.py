"""The lower bound: the problem split into students, courses and supervisors, improved one payer at a time.

A student pays `alpha` for holding a pair, and its course gets that back at any cutoff that admits it. They pay
`beta` for wanting it, and the course gets that back at any cutoff that does not entitle them. In a fair
allocation no more is paid than is got back, so the sum of the separate minima is a bound. It is added up in
integers: floating point only helps to choose the multipliers.
"""

from ccq_desktop.solvers.flow.kernels.arrays import ALLOWED, KEPT, NEVER, Node, Problem
from ccq_desktop.solvers.flow.kernels.bundles import DEAD, DYING, HELD, Tables, minima, shift
from ccq_desktop.solvers.flow.kernels.calling import inner, wide
from ccq_desktop.solvers.flow.kernels.seat_prices import clearing_price, edge_offers, load_range, seat_term
from ccq_desktop.solvers.flow.kernels.steps import charge


@inner
def payers_terms(p: Problem, node: Node, t: Tables) -> int:
    total = 0
    for payer in range(len(p.free)):
        if payer < len(p.team):
            _weigh_course(p, node, t, payer)
        else:
            t.running[payer] = seat_term(p, node, t, payer)
        term = _term(p, node, t, payer)
        if term > DYING:
            return NEVER
        total += term
    return total


@inner
def sweep(p: Problem, node: Node, t: Tables, bound: int, ceiling: int) -> int:
    """Raise the bound through every payer once, and drop the cutoffs whose bound is above `ceiling`."""
    for payer in range(len(p.team), len(p.free)):
        bound += _move_team_price(p, node, t, payer)
        bound += _move_running_price(p, node, t, payer)
    for course in range(len(p.team)):
        if t.live_at[course] < t.live_at[course + 1] and bound <= ceiling:
            bound = _improve(p, node, t, course, bound, ceiling)
    return bound


@inner
def drop_the_hopeless(p: Problem, node: Node, t: Tables, slack: int) -> int:
    """Rule out each pair and load that would alone raise the bound by more than `slack`. Returns how many pairs."""
    dropped = 0
    for at in range(t.live_at[len(p.team)]):
        pair = t.live[at]
        if node.status[pair] & ALLOWED and minima(p, t, pair)[0] - t.least[p.student[pair]] > slack:
            node.status[pair] &= KEPT
            dropped += 1
    for payer in range(len(p.free)):
        low, high = load_range(node, t, payer)
        spent = _running(p, node, t, payer) - _term(p, node, t, payer) if payer < len(p.team) else 0
        if low <= high and spent <= slack:
            most = seat_term(p, node, t, payer) + slack - spent
            while charge(p, payer, low) - node.mu[payer] * (low - t.fixed[payer]) > most:
                low += 1
            while charge(p, payer, high) - node.mu[payer] * (high - t.fixed[payer]) > most:
                high -= 1
            node.low[payer], node.high[payer] = low, high
    return dropped


@inner
def _opening(p: Problem, node: Node, course: int) -> int:
    return node.nu[p.team[course] - len(p.team)] if p.team[course] >= 0 else 0


@inner
def _running(p: Problem, node: Node, t: Tables, course: int) -> int:
    return t.running[course] + _opening(p, node, course)


@inner
def _term(p: Problem, node: Node, t: Tables, payer: int) -> int:
    if payer < len(p.team):
        return min(t.closed[payer], _running(p, node, t, payer))
    return t.running[payer] - node.nu[payer - len(p.team)] * p.most[payer - len(p.team)]


@inner
def _weigh_course(p: Problem, node: Node, t: Tables, course: int) -> None:
    """Work out its two terms from the multipliers."""
    lo, hi, value = node.lo[course], node.hi[course], 0
    steps = t.profile
    steps[lo : hi + 2] = 0
    for at in range(t.live_at[course], t.live_at[course + 1]):
        pair = t.live[at]
        value -= node.beta[pair]
        steps[max(lo, min(hi + 1, p.may[pair]))] -= node.alpha[pair]
        steps[max(lo, min(hi + 1, p.due[pair]))] += node.beta[pair]
    t.closed[course], least = value if lo == 0 else DEAD, DEAD
    for cutoff in range(lo, hi + 1):
        value += steps[cutoff]
        if cutoff >= node.opens[course]:
            least = min(least, value)
    seats = seat_term(p, node, t, course)
    t.running[course] = DEAD if max(least, seats) > DYING else least + seats


@inner
def _improve(p: Problem, node: Node, t: Tables, course: int, bound: int, ceiling: int) -> int:
    """Set the course's seat price, price every cutoff, filter them, and hand the slack back to the students."""
    begin, count = t.live_at[course], wide(t.live_at[course + 1]) - t.live_at[course]
    old_mu, offers = node.mu[course], 0
    for i in range(count):
        pair = t.live[begin + i]
        held, content, wanted = minima(p, t, pair)
        if held < DYING:
            t.offers[offers] = max(-p.cap, min(p.cap, min(content, wanted) - held + old_mu))
            offers += 1
        t.minima[3 * i], t.minima[3 * i + 1] = held - old_mu - node.alpha[pair], content
        t.minima[3 * i + 2] = wanted - node.beta[pair]
    bound -= _term(p, node, t, course)
    cancelling = DEAD
    if t.closed[course] < DYING and t.running[course] < DYING:
        cancelling = t.closed[course] - _running(p, node, t, course) + seat_term(p, node, t, course)
    node.mu[course] = clearing_price(p, node, t, course, offers, cancelling)
    best = _filter(p, node, t, course, ceiling - bound)
    if best < 0:
        return NEVER
    t.cutoff[course] = best
    _share_out(p, node, t, course, best)
    lo, hi = node.lo[course], node.hi[course]
    for i in range(count):
        pair = t.live[begin + i]
        alpha = beta = 0
        at = _step_of(p, node, t, course, i, best)
        if at >= 0:
            gain = t.minima[3 * i + 1]
            kept = max(-p.cap, min(p.cap, gain - t.width[at]))
            if p.may[pair] <= best < p.due[pair] and (kept > 0) != (gain > 0):
                kept = 0
            alpha = max(0, -kept) if t.minima[3 * i] < DYING and lo < p.may[pair] <= hi else 0
            beta = max(0, kept) if t.minima[3 * i + 2] < DYING and lo < p.due[pair] <= hi else 0
        holding = DEAD if p.may[pair] > hi else node.mu[course] - old_mu + alpha - node.alpha[pair]
        wanting = DEAD if p.due[pair] <= lo else beta - node.beta[pair]
        node.alpha[pair], node.beta[pair] = alpha, beta
        if holding or wanting:
            bound += shift(p, t, pair, holding, wanting)
            if bound > DYING:
                return NEVER
    _weigh_course(p, node, t, course)
    return bound + _term(p, node, t, course)


@inner
def _filter(p: Problem, node: Node, t: Tables, course: int, allowance: int) -> int:
    """Put the bound for each cutoff in `profile`, and narrow the range. Returns the best cutoff, or -1.

    A student either loses by being shut out or loses by being entitled, and never both. That one step of the
    profile, as a gain from the higher cutoff, takes the place of their middle minimum.
    """
    lo, hi = node.lo[course], node.hi[course]
    lowest, highest, value, profile = lo, hi, 0, t.profile
    profile[lo : hi + 2] = 0
    for i in range(wide(t.live_at[course + 1]) - t.live_at[course]):
        pair = t.live[t.live_at[course] + i]
        held, content, wanted = t.minima[3 * i] + node.mu[course], t.minima[3 * i + 1], t.minima[3 * i + 2]
        shut, entitled, free = min(content, wanted), min(held, content), min(held, content, wanted)
        value += free - t.least[p.student[pair]]
        t.minima[3 * i + 1] = 0
        if shut > DYING:
            lowest = max(lowest, p.may[pair])
        elif entitled > DYING:
            highest = min(highest, wide(p.due[pair]) - 1)
        elif shut > free:
            value += shut - free
            profile[max(lo, min(hi + 1, p.may[pair]))] -= shut - free
            t.minima[3 * i + 1] = free - shut
        else:
            profile[max(lo, min(hi + 1, p.due[pair]))] += entitled - free
            t.minima[3 * i + 1] = entitled - free
    running = seat_term(p, node, t, course) + _opening(p, node, course)
    best, opens, last = -1, hi + 1, -1
    for cutoff in range(lo, hi + 1):
        value += profile[cutoff]
        profile[cutoff] = value + running * (cutoff > 0)
        if cutoff < lowest or cutoff > highest or 0 < cutoff < node.opens[course]:
            profile[cutoff] = DEAD
        if profile[cutoff] <= allowance:
            opens, last = min(opens, cutoff) if cutoff else opens, cutoff
            if best < 0 or profile[cutoff] <= profile[best]:
                best = cutoff
    if best >= 0:
        node.hi[course], node.opens[course] = last, min(opens, max(1, last))
        node.lo[course] = 0 if lo == 0 and profile[0] <= allowance else opens
    return best


@inner
def _step_of(p: Problem, node: Node, t: Tables, course: int, i: int, best: int) -> int:
    """The cutoff at which a live pair can keep some slack: its step nearer to the best. -1 if it has none."""
    pair = t.live[t.live_at[course] + i]
    may, due, lo, hi = wide(p.may[pair]), wide(p.due[pair]), node.lo[course], node.hi[course]
    may_step = may if t.minima[3 * i] < DYING and lo < may <= hi else -1
    due_step = due if t.minima[3 * i + 2] < DYING and lo < due <= hi else -1
    if due <= best:
        return due_step if due_step >= 0 else may_step
    if may > best:
        return may_step if may_step >= 0 else due_step
    gain = t.minima[3 * i + 1]
    return may_step if gain < 0 else due_step if gain > 0 else -1


@inner
def _share_out(p: Problem, node: Node, t: Tables, course: int, best: int) -> None:
    """Put in `width` what each pair keeps at each step: the slopes of the profile's convex minorant."""
    lo, hi, profile, width, hull = node.lo[course], node.hi[course], t.profile, t.width, t.corners
    width[lo : hi + 1] = 0
    for i in range(wide(t.live_at[course + 1]) - t.live_at[course]):
        at = _step_of(p, node, t, course, i, best)
        if at >= 0:
            width[at] += 1
    corners = 0
    for cutoff in range(lo, hi + 1):
        width[cutoff] += width[cutoff - 1] if cutoff > lo else 0
        if profile[cutoff] > DYING:
            continue
        if corners and width[hull[corners - 1]] == width[cutoff]:
            if profile[cutoff] >= profile[hull[corners - 1]]:
                continue
            corners -= 1
        while corners >= 2:
            a, b = hull[corners - 2], hull[corners - 1]
            rise, run = float(profile[cutoff] - profile[b]), width[cutoff] - width[b]
            if float(profile[b] - profile[a]) * run < rise * (width[b] - width[a]):
                break
            corners -= 1
        hull[corners] = cutoff
        corners += 1
    width[hull[corners - 1] + 1 : hi + 1] = 0
    for corner in range(corners - 1, 0, -1):
        a, b = hull[corner - 1], hull[corner]
        width[a + 1 : b + 1] = int((profile[b] - profile[a]) / (width[b] - width[a]))
    width[lo : hull[0] + 1] = 0


@inner
def _move_team_price(p: Problem, node: Node, t: Tables, payer: int) -> int:
    """Returns the rise of the bound."""
    low, high = load_range(node, t, payer)
    team, old = payer - len(p.team), node.mu[payer]
    unbound = low == t.fixed[payer] and high == t.possible[payer] and old == 0
    if t.possible[payer] == t.fixed[payer] or (unbound and charge(p, payer, high) == 0):
        return 0
    students = 0
    for member in range(p.member_at[team], p.member_at[team + 1]):
        for at in range(t.live_at[p.members[member]], t.live_at[p.members[member] + 1]):
            student, cell, was = p.student[t.live[at]], t.row_at[t.live[at]], 0
            for bundle in range(t.bundle_at[student], t.bundle_at[student + 1]):
                was |= t.tally[bundle]
                t.tally[bundle] += t.states[cell + bundle - t.bundle_at[student]] == HELD
            if not was and node.status[t.live[at]] & ALLOWED:
                t.picks[students] = student
                students += _holds_any(t, student)
    offers = 0
    for student in t.picks[:students]:
        fewer = DEAD
        for seats in range(p.need[student] + 1):
            least = DEAD
            for bundle in range(t.bundle_at[student], t.bundle_at[student + 1]):
                least = min(least, t.value[bundle] if t.tally[bundle] == seats else DEAD)
            if seats and least < DYING:
                t.offers[offers] = max(-p.cap, min(p.cap, fewer - least + old))
                offers += 1
            fewer = least
    node.mu[payer] = clearing_price(p, node, t, payer, offers, DEAD)
    rise, t.running[payer] = -t.running[payer], seat_term(p, node, t, payer)
    for student in t.picks[:students]:
        least = DEAD
        for bundle in range(t.bundle_at[student], t.bundle_at[student + 1]):
            t.value[bundle] += (node.mu[payer] - old) * t.tally[bundle]
            least, t.tally[bundle] = min(least, t.value[bundle]), 0
        rise, t.least[student] = rise + least - t.least[student], least
    return rise + t.running[payer]


@inner
def _holds_any(t: Tables, student: int) -> bool:
    for bundle in range(t.bundle_at[student], t.bundle_at[student + 1]):
        if t.tally[bundle]:
            return True
    return False


@inner
def _move_running_price(p: Problem, node: Node, t: Tables, payer: int) -> int:
    """Where only so many of a supervisor's courses may run. Returns the rise of the bound."""
    team = payer - len(p.team)
    if p.most[team] >= p.member_at[team + 1] - p.member_at[team]:
        return 0
    count, rise = 0, -_term(p, node, t, payer)
    for member in range(p.member_at[team], p.member_at[team + 1]):
        course = p.members[member]
        rise -= _term(p, node, t, course)
        t.offers[count] = max(0, min(p.cap, t.closed[course] - t.running[course]))
        count += 1
    first_out, last_in = edge_offers(t.offers, count, p.most[team])
    node.nu[team] = first_out if last_in >= p.cap else (first_out + last_in) // 2
    for member in range(p.member_at[team], p.member_at[team + 1]):
        rise += _term(p, node, t, p.members[member])
    return rise + _term(p, node, t, payer)
