"""What the app writes for other people and programs. Each function returns the bytes of a file."""
