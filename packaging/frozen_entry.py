"""Where both programs of the Linux and macOS builds start."""

import sys
from pathlib import Path

from ccq_desktop.solvers.compiling import COMPILE_FLAG
from ccq_desktop.solvers.programs import HIGHS_FLAG

if sys.argv[1:2] == [COMPILE_FLAG]:
    from ccq_desktop.solvers.compiling.warmup import compile_kit

    compile_kit(sys.argv[2])
elif sys.argv[1:2] == [HIGHS_FLAG]:
    from ccq_desktop.solvers.programs.worker import serve

    serve()
elif Path(sys.executable).stem == "ccq":
    from ccq_desktop import cli

    sys.exit(cli.main())
else:
    from ccq_desktop.gui import app

    sys.exit(app.main())
