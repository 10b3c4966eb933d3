"""The `trendbreak` command with one more analysis, `probe`, whose behaviour a test controls."""

import sys
from pathlib import Path

from trendbreak import analyses
from trendbreak.cli import main

analyses.__path__.append(str(Path(__file__).with_name("analyses")))

if __name__ == "__main__":
    sys.exit(main())
