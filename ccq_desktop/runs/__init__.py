"""Runs: a solver's result, joined to the data it came from and to the checker's findings."""
