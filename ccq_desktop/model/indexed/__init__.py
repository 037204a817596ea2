"""The frozen instance that solvers and the checker work on: numbered, ranked, with exact money."""
