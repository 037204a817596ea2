"""The exact search over cutoffs, for strict lists. docs/search.md explains the method."""
