"""The charts. No colour carries a meaning that a label, a pattern or a shape does not."""
