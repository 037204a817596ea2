"""The project as typed: its tables of text, their checks, and the edits that change them."""
