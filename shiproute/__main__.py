"""`python -m shiproute`."""

import sys

from shiproute.cli.main import main

sys.exit(main())
