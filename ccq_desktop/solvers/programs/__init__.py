"""The integer programs, solved by HiGHS as a cross-check."""
