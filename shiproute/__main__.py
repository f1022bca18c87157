"""`python -m shiproute`."""

import sys

from shiproute.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
