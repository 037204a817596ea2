"""Runs in words and tables. The window, the command line and the exports all show these."""
