"""What a kernel has in place of Numba's own cache, which raises on a damaged file or a full disk, and takes
code compiled only for this very processor. Each compiled signature is one sealed file."""

import pickle
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from numba.core import serialize, sigutils
from numba.core.compiler import CompileResult

from ccq_desktop.solvers.compiling import cache


@dataclass
class Record:
    """Where this process got a kit's kernels from, as the names of their files."""

    own: set[str] = field(default_factory=set)
    shipped: set[str] = field(default_factory=set)
    compiled: set[str] = field(default_factory=set)


records: defaultdict[str, Record] = defaultdict(Record)
use_shipped = True  # False in the process that compiles for this computer


class Store:
    """The methods are those that Numba's dispatcher calls."""

    def __init__(self, kit: str, function: Callable[..., object]) -> None:
        self._kit, self._module, self._name = kit, function.__module__, function.__name__

    @property
    def cache_path(self) -> str:
        return str(cache.own_folder(self._kit))

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        triple, *processor = context.codegen().magic_tuple()
        record = records[self._kit]
        places = [(cache.own_folder(self._kit) / self._file(signature, triple, *processor), record.own)]
        if use_shipped:
            name = self._file(signature, triple, cache.BASELINE, "")
            places.append((cache.shipped_folder(self._kit) / name, record.shipped))
        for path, loaded in places:
            if data := cache.read(path):
                with suppress(Exception):  # whatever the cause, compiling is the remedy
                    result = CompileResult._rebuild(context, *pickle.loads(data))
                    loaded.add(path.name)
                    return result
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        name = self._file(signature, *result.codegen.magic_tuple())
        records[self._kit].compiled.add(name)
        if not result.library.has_dynamic_globals:  # addresses in this process
            with suppress(Exception):  # the kernel is compiled, and can run without being kept
                cache.write(cache.own_folder(self._kit) / name, serialize.dumps(result._reduce()))

    def flush(self) -> None:
        """Nothing goes stale, since changed code has another folder."""

    def _file(self, signature: Any, *target: str) -> str:
        arguments, _ = sigutils.normalize_signature(signature)
        return f"{self._name}-{cache.digest(self._module, list(map(str, arguments)), target)}"
