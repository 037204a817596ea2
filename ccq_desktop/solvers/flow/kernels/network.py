"""A min-cost flow that is repaired after its bounds change, by shortest paths between what is out of balance.

No edge with room left has a negative reduced cost, at any time. So the flow is the cheapest as soon as it is
in balance, and until then its potentials give a lower bound.
"""

from typing import NamedTuple

from ccq_desktop.solvers.flow.kernels.arrays import NEVER, Index, Ints
from ccq_desktop.solvers.flow.kernels.calling import inner, wide

_FEW = 3  # units out of balance. Beyond that, each search for distances serves as many paths as it can


class Network(NamedTuple):
    """An arc has two edges, one each way. The students are the first nodes, and the sink is the last."""

    first: Index  # by node, into the edges, and one more entry for the end
    head: Index  # by edge
    back: Index
    cost: Ints
    edge: Index  # by arc: its forward edge
    via: Ints  # by pair: the arc of its block, or -1
    room: Ints  # by edge
    floor: Ints  # by arc: its lower bound
    potential: Ints  # by node
    excess: Ints
    totals: Ints  # the cost of the flow, the edges looked at, and the last stamp
    distance: Ints  # by node. The rest is working space
    stamp: Ints
    came_by: Index
    order: Index
    stack: Index
    keys: Ints
    heap: Index
    students: int


@inner
def flow_on(net: Network, arc: int) -> int:
    return net.floor[arc] + net.room[net.back[net.edge[arc]]]


@inner
def set_bounds(net: Network, arc: int, low: int, high: int) -> None:
    edge = net.edge[arc]
    back = net.back[edge]
    old = net.floor[arc] + net.room[back]
    tail, head = net.head[back], net.head[edge]
    reduced = net.cost[edge] + net.potential[tail] - net.potential[head]
    new = high if reduced < 0 else low if reduced > 0 else max(low, min(high, old))
    net.floor[arc], net.room[back], net.room[edge] = low, new - low, high - new
    net.excess[tail] -= new - old
    net.excess[head] += new - old
    net.totals[0] += (new - old) * net.cost[edge]


@inner
def repair(net: Network, most: int) -> bool:
    """Bring the flow into balance. False if it cannot be, or not at a cost of `most` or less."""
    for student in range(net.students):
        while net.excess[student] > 0 and _take_best(net, student):
            pass
    while True:
        surplus, bound = 0, net.totals[0]
        for node in range(len(net.excess)):
            surplus += max(0, net.excess[node])
            bound -= net.potential[node] * net.excess[node]
        net.totals[1] += len(net.excess) // 8
        if bound > most or surplus == 0:
            return bool(bound <= most)
        end = _nearest_shortfall(net, (most - bound) // surplus)
        if end < 0:
            return False
        _push_back_from(net, end)
        if surplus > _FEW:
            _push_on_tight_edges(net)


@inner
def _push(net: Network, edge: int, amount: int) -> None:
    back = net.back[edge]
    net.room[edge] -= amount
    net.room[back] += amount
    net.excess[net.head[back]] -= amount
    net.excess[net.head[edge]] += amount
    net.totals[0] += amount * net.cost[edge]


@inner
def _take_best(net: Network, node: int) -> bool:
    """Lower a node's potential until an edge out of it is tight, and use that edge."""
    best, least = -1, NEVER
    for edge in range(net.first[node], net.first[node + 1]):
        if net.room[edge] > 0:
            reduced = net.cost[edge] + net.potential[node] - net.potential[net.head[edge]]
            if reduced < least or (
                reduced == least and net.excess[net.head[edge]] < net.excess[net.head[best]]
            ):
                best, least = wide(edge), reduced
    if best >= 0:
        net.potential[node] -= least
        _push(net, best, 1)
    return best >= 0


@inner
def _nearest_shortfall(net: Network, furthest: int) -> int:
    """Dijkstra's method from every surplus. The potentials then make the path to the node found tight."""
    net.totals[2] += 1
    stamp, settled, queued, distance, end = net.totals[2], 0, 0, 0, -1
    for node in range(len(net.excess)):
        if net.excess[node] > 0:
            net.stamp[node], net.distance[node], net.order[settled] = stamp, 0, node
            settled += 1
    done = 0  # `order` is a queue of the nodes at the present distance, which mostly spares the heap
    while end < 0:
        if done == settled:
            if queued == 0 or net.keys[0] > furthest:
                return -1
            distance, nearest = net.keys[0], net.heap[0]
            queued = _pop(net, queued)
            if net.distance[nearest] < distance:
                continue
            net.order[settled] = nearest
            settled += 1
            if net.excess[nearest] < 0:
                end = nearest
                break
        tail = net.order[done]
        done += 1
        base = distance + net.potential[tail]
        net.totals[1] += net.first[tail + 1] - net.first[tail]
        for edge in range(net.first[tail], net.first[tail + 1]):
            if net.room[edge] > 0:
                head = net.head[edge]
                further = base + net.cost[edge] - net.potential[head]
                if net.stamp[head] != stamp or further < net.distance[head]:
                    net.stamp[head], net.distance[head], net.came_by[head] = stamp, further, edge
                    if further > distance:
                        queued = _add(net, queued, further, head)
                        continue
                    net.order[settled] = head
                    settled += 1
                    if net.excess[head] < 0:
                        end = head
                        break
    if distance:
        sink = len(net.excess) - 1
        for at in range(settled):
            net.potential[net.order[at]] -= distance - net.distance[net.order[at]]
        if net.potential[sink] < -(NEVER >> 24):  # only differences count, so they need never drift far
            drift = net.potential[sink]
            for node in range(sink + 1):
                net.potential[node] -= drift
    return end


@inner
def _push_back_from(net: Network, end: int) -> None:
    node, amount = wide(end), -net.excess[end]
    while net.excess[node] <= 0:
        amount = min(amount, net.room[net.came_by[node]])
        node = net.head[net.back[net.came_by[node]]]
    source, amount, node = node, min(amount, net.excess[node]), wide(end)
    while node != source:
        _push(net, net.came_by[node], amount)
        node = net.head[net.back[net.came_by[node]]]


@inner
def _push_on_tight_edges(net: Network) -> None:
    """Depth first from each surplus, looking at each edge once. What this misses, the next round finds."""
    net.totals[2] += 1
    on_path, cursor = net.totals[2], net.came_by
    for node in range(len(net.excess)):
        cursor[node] = net.first[node]
    for source in range(len(net.excess)):
        depth, node = 0, wide(source)
        while net.excess[source] > 0:
            if net.excess[node] < 0:
                for at in range(depth):
                    _push(net, net.stack[at], 1)
                    net.stamp[net.head[net.stack[at]]] = 0
                depth, node = 0, wide(source)
                continue
            net.stamp[node] = on_path
            edge, end, base = wide(cursor[node]), net.first[node + 1], net.potential[node]
            while edge < end:
                head = net.head[edge]
                if (
                    net.room[edge] > 0
                    and base + net.cost[edge] == net.potential[head]
                    and net.stamp[head] != on_path
                ):
                    break
                edge += 1
            net.totals[1] += edge - cursor[node] + 1
            cursor[node] = edge
            if edge < end:
                net.stack[depth] = edge
                depth, node = depth + 1, wide(net.head[edge])
            elif depth == 0:
                break
            else:  # a dead end keeps its stamp
                depth -= 1
                node = wide(net.head[net.back[net.stack[depth]]])
        if net.excess[source] == 0 and cursor[source] < net.first[source + 1]:
            net.stamp[source] = 0


@inner
def _add(net: Network, size: int, key: int, node: int) -> int:
    at = size
    while at > 0 and net.keys[(at - 1) >> 1] > key:
        net.keys[at], net.heap[at] = net.keys[(at - 1) >> 1], net.heap[(at - 1) >> 1]
        at = (at - 1) >> 1
    net.keys[at], net.heap[at] = key, node
    return size + 1


@inner
def _pop(net: Network, size: int) -> int:
    size -= 1
    key, node, at = net.keys[size], net.heap[size], 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        child += child + 1 < size and net.keys[child + 1] < net.keys[child]
        if net.keys[child] >= key:
            break
        net.keys[at], net.heap[at] = net.keys[child], net.heap[child]
        at = child
    net.keys[at], net.heap[at] = key, node
    return size
