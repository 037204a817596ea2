"""Compiling the kernels, keeping them, and getting them ready in the background."""

COMPILE_FLAG = "--compile-search"  # makes the frozen program compile the kernels of one kit, and exit

# A kit is a package of `solvers` with a folder of `kernels`, and an `exercise` that calls each of them once.
SEARCH, FLOW = "search", "flow"
KITS = (FLOW, SEARCH)  # in the order in which the window gets them ready: first the one needed first
