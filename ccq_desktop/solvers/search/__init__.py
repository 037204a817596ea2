"""The exact search over cutoffs. docs/search.md explains the method."""
