"""`ship_kernels.py CACHE FOLDER` compiles every kit for any processor of this architecture, into the folder.

It must be run by the Python that is shipped. CACHE keeps the work, so an unchanged kit is compiled once.
"""

import os
import shutil
import sys
from pathlib import Path

from ccq_desktop.solvers.compiling import KITS, cache, warmup


def ship(kept: Path, folder: Path) -> None:
    for name in [name for name in os.environ if name.startswith("NUMBA_")]:
        del os.environ[name]
    os.environ.update(CCQ_CACHE=str(kept), NUMBA_CPU_NAME=cache.BASELINE)
    for kit in KITS:
        print(f"Compiling the {kit} kernels", flush=True)
        warmup.compile_kit(kit)
        if not cache.has_own(kit):
            raise SystemExit(f"The {kit} kernels could not all be kept in {kept}.")
        shutil.copytree(cache.own_folder(kit), folder / cache.folder_name(kit))


if __name__ == "__main__":
    ship(*map(Path, sys.argv[1:]))
