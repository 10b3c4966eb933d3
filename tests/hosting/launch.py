"""The `trendbreak` command with one more analysis, `probe`, whose behaviour a test controls."""

import os
import sys
import time
from pathlib import Path

from trendbreak import analyses
from trendbreak.cli import main
from trendbreak.jobs import status

analyses.__path__.append(str(Path(__file__).with_name("analyses")))

if log := os.environ.get("TRENDBREAK_PROBE_READS"):  # notes which process reads each file
    from trendbreak.sources import readers

    def _noted_read(content, options=None, name="", read=readers.read):
        with Path(log).open("a") as reads:
            reads.write(f"{name} {os.getpid()}\n")
        while name.startswith("held") and not Path(f"{log}.open").exists():
            time.sleep(0.03)
        if name.startswith("fatal"):
            os._exit(status.OUT_OF_MEMORY)
        return read(content, options, name)

    readers.read = _noted_read

if __name__ == "__main__":
    sys.exit(main())
