"""Files and printouts made from the window."""
