"""What the benchmarks share. Run one by hand, from the project's folder: python -m tests.benchmarks.NAME"""

import sys
import time


def best_of(count, work):
    """The least time of several tries, in seconds."""
    times = []
    for _ in range(count):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def peak_megabytes():
    if sys.platform == "win32":
        return float("nan")
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (10**6 if sys.platform == "darwin" else 10**3)


def warm_up():
    from ccq_desktop.solvers.compiling import warmup

    warmup.begin().join()


def row(*cells):
    print("| " + " | ".join(f"{c:.3g}" if isinstance(c, float) else str(c) for c in cells) + " |", flush=True)


def judge(name, ratio, *, at_least=None, at_most=None):
    met = ratio >= at_least if at_most is None else ratio <= at_most
    target = f"at least {at_least}" if at_most is None else f"at most {at_most}"
    print(f"{name}: {ratio:.3g} (target {target}: {'met' if met else 'NOT MET'})", flush=True)
