"""Choosing a goal, running it, and listing the runs."""
