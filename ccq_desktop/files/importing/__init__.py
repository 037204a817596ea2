"""From sheets to a project: recognise each, read it, join them, and account for every row."""
