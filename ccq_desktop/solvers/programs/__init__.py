"""The integer programs, solved by HiGHS as a cross-check."""

HIGHS_FLAG = "--serve-highs"  # makes the frozen program the child process that runs HiGHS
