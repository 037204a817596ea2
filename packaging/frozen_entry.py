"""Where both programs of the frozen build start."""

import sys
from pathlib import Path

from ccq_desktop.solvers.search import COMPILE_FLAG

if sys.argv[1:] == [COMPILE_FLAG]:
    from ccq_desktop.solvers.search.warmup import exercise

    exercise()
elif Path(sys.executable).stem == "ccq":
    from ccq_desktop import cli

    sys.exit(cli.main())
else:
    from ccq_desktop.gui import app

    sys.exit(app.main())
