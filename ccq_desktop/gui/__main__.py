"""`python -m ccq_desktop.gui`, which is `ccq-desktop`."""

from ccq_desktop.gui.app import main

raise SystemExit(main())
