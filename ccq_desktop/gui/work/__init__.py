"""The work that is open: its undo stack, its file, and its recovery copy."""
