"""The four tables of a project, edited as in a spreadsheet."""
