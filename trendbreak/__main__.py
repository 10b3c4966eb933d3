"""`python -m trendbreak`."""

import sys

from trendbreak.cli import main

if __name__ == "__main__":
    sys.exit(main())
