"""The exact search over cutoffs. docs/search.md explains the method."""

COMPILE_FLAG = "--compile-search"  # makes the frozen program compile the kernels, and exit
