"""`python -m ccq_desktop.cli`, which is `ccq`."""

from ccq_desktop.cli import main

raise SystemExit(main())
