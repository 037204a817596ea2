"""File formats. Each turns bytes into sheets of text, and knows nothing of what the cells mean."""
