"""A module a method, each with `solve(instance, settings, progress, stop) -> Result`."""
