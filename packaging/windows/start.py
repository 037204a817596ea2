"""Where both programs of the Windows build start. The launcher gives its own name as the first argument."""

import os
import sys
from pathlib import Path

if __name__ == "__main__":
    sys.argv = sys.argv[1:]
    windowed = sys.argv[0] == "ccq-desktop"
    sys.executable = str(
        Path(__file__).with_name("pythonw.exe" if windowed else "python.exe")
    )  # for children
    for name in ("QT_PLUGIN_PATH", "QT_QPA_PLATFORM_PLUGIN_PATH"):  # set by other programs, for another Qt
        os.environ.pop(name, None)
    if windowed:
        from ccq_desktop.gui.app import main
    else:
        from ccq_desktop.cli import main
    sys.exit(main())
