"""Who owns a file and who may use it. Each function raises `OSError` if the system will not say or do it."""

import sys

if sys.platform == "win32":
    from ccq_desktop.files.access.windows import give_access, is_as_accessible, owner_of, read_access
else:
    from ccq_desktop.files.access.posix import give_access, is_as_accessible, owner_of, read_access

__all__ = ["give_access", "is_as_accessible", "owner_of", "read_access"]
