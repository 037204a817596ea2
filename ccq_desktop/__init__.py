"""Place every student in a course, fairly, at the proven lowest cost."""
