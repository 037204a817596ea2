"""The search for ties and the office rules: cutoffs, with a flow to seat students. See docs/search.md."""
