"""Where the app's own files are: those shipped with it, and those it keeps for the user."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent


def bundled(*parts: str) -> Path:
    """A path under `resources` or `docs`: inside the package once installed, beside it in a checkout."""
    installed = _PACKAGE / "_bundled"
    return (installed if installed.is_dir() else _PACKAGE.parent).joinpath(*parts)


def user_data() -> Path:
    """The folder for preferences, recovery copies and the log. It may not exist yet."""
    return Path(os.environ.get("CCQ_HOME") or platformdirs.user_data_path("ccq-desktop", appauthor=False))


def user_cache() -> Path:
    """The folder for compiled code, which is safe to delete. It may not exist yet."""
    return Path(os.environ.get("CCQ_CACHE") or platformdirs.user_cache_path("ccq-desktop", appauthor=False))
