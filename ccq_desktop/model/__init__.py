"""Plain data: the editable project, the indexed instance built from it, settings and results."""
