"""Views of a run. They show what `reports` and `analysis` worked out, and compute nothing themselves."""
