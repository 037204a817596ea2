"""The paper's polynomial methods, as published."""
