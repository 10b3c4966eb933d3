"""Where the application's files are, in a checkout or in an installed wheel."""

import sys
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
ROOT = PACKAGE / "_app" if (PACKAGE / "_app" / "app.py").exists() else PACKAGE.parent
ASSETS = ROOT / "assets"
DATA = ROOT / "data"

# First on the path, so that a user's own `app.py` or `analytics` folder cannot shadow ours.
if sys.path[:1] != [str(ROOT)]:
    sys.path.insert(0, str(ROOT))
