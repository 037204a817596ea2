"""The folder that holds the compiled kernels."""

import hashlib
import os
import platform
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

from ccq_desktop.folders import user_cache


@cache
def cache_folder(kit: str) -> Path | None:
    """A writable folder for this exact code of a kit, or None if there can be none.

    Numba notices a change only in a kernel's own file, not in the steps that it calls, so the name covers
    them all. It also covers what else makes Numba compile again, so that `is_compiled` can be trusted.
    """
    here = Path(__file__).parents[1] / kit / "kernels"
    digest = hashlib.sha256(repr((str(here), sys.version, platform.node(), version("numba"))).encode())
    for source in [Path(__file__).with_name("jit.py"), *sorted(here.glob("*.py"))]:
        stamp = os.stat(sys.executable if getattr(sys, "frozen", False) else source).st_mtime  # noqa: PTH116
        digest.update(source.read_bytes() + repr(stamp).encode())
    folder = user_cache() / f"{kit}-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder
