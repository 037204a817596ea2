"""Where compiled kernels are kept: the user's cache, and the folder shipped with a build.

Nothing here raises because of the disk. What is missing, damaged or cannot be written is compiled again.
"""

import ast
import hashlib
import os
import platform
import shutil
import sys
import sysconfig
import threading
import uuid
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from ccq_desktop.folders import bundled, user_cache

BASELINE = "generic"  # Numba's name for any processor of this architecture

_SOLVERS = Path(__file__).parents[1]
_SEAL = hashlib.sha256().digest_size
_ROOM = 20_000_000  # bytes, several times what a kit takes
_parsing = threading.Lock()  # Python 3.11 can raise SystemError when two threads are in `ast.parse`


def own_folder(kit: str) -> Path:
    return user_cache() / folder_name(kit)


def shipped_folder(kit: str) -> Path:
    """Only a build has one. Its kernels are for the `BASELINE` processor."""
    return bundled("kernels", folder_name(kit))


@cache
def folder_name(kit: str) -> str:
    """It depends on what the compiled code depends on, and not on where or when the source was written."""
    libraries = [version(name) for name in ("numba", "llvmlite", "numpy")]
    options = sorted(
        (name, value)
        for name, value in os.environ.items()
        if name.startswith("NUMBA_") and not name.startswith(("NUMBA_CPU_", "NUMBA_CACHE_", "NUMBA_NUM_"))
    )
    paths = [Path(__file__).with_name("jit.py"), *sources(_SOLVERS / kit / "kernels")]
    code = [path.read_bytes() for path in paths]
    return f"{kit}-{digest(sys.version, sysconfig.get_platform(), libraries, options, code)}"


def sources(kernels: Path) -> list[Path]:
    """The kernels' files, and all of ours that they import: Numba bakes in the steps and constants it uses."""
    found = sorted(kernels.rglob("*.py"))
    for path in found:  # which grows
        for name in _imports(path):
            if name.startswith("ccq_desktop.") and not name.startswith(f"{__package__}."):
                module = _SOLVERS.parents[1].joinpath(*name.split("."))
                files = (module.with_suffix(".py"), module / "__init__.py")
                found += [file for file in files if file not in found and file.is_file()]
    return found


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def read(path: Path) -> bytes | None:
    """What `write` put there, or None. Damaged machine code would crash the process, or give a wrong answer."""
    try:
        whole = path.read_bytes()
    except OSError:
        return None
    seal, data = whole[:_SEAL], whole[_SEAL:]
    return data if seal == _seal(path, data) else None


def write(path: Path, data: bytes) -> bool:
    """Whether it was written. This avoids `tempfile`, which on Windows retries for ever in a denied folder."""
    draft = path.with_name(f"{uuid.uuid4().hex[:16]}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(_seal(path, data) + data)
        draft.replace(path)
    except OSError:
        with suppress(OSError):
            draft.unlink()
        return False
    return True


def can_keep(kit: str) -> bool:
    """Whether what another process compiles would reach this one."""
    probe = own_folder(kit) / f"{uuid.uuid4().hex[:16]}.tmp"
    with suppress(OSError):
        if write(probe, b""):
            probe.unlink()
            return shutil.disk_usage(probe.parent).free >= _ROOM
    return False


def list_contents(kit: str, names: Iterable[str]) -> None:
    """Record that these files of the user's cache are the whole kit."""
    write(own_folder(kit) / _contents(kit, _this_processor()), "\n".join(sorted(names)).encode())


def has_own(kit: str) -> bool:
    return _is_whole(own_folder(kit) / _contents(kit, _this_processor()))


def has_shipped(kit: str) -> bool:
    return _is_whole(shipped_folder(kit) / _contents(kit, BASELINE))


def _is_whole(contents: Path) -> bool:
    names = read(contents)
    return bool(names) and all(read(contents.with_name(name)) for name in (names or b"").decode().split())


def _contents(kit: str, processor: str) -> str:
    return f"contents-{digest(processor, (_SOLVERS / kit / 'exercise.py').read_bytes())}"


def _this_processor() -> str:
    """The computer stands for its processor, which only the compiler can name."""
    return os.environ.get("NUMBA_CPU_NAME") or platform.node()


def _seal(path: Path, data: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + data).digest()


def _imports(path: Path) -> Iterator[str]:
    with _parsing:
        tree = ast.parse(path.read_bytes())
    for node in tree.body:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
            yield str(node.module)
