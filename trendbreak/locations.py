"""Where the application's files are, in a checkout or in an installed wheel."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
ROOT = PACKAGE / "_app" if (PACKAGE / "_app" / "app.py").exists() else PACKAGE.parent
ASSETS = ROOT / "assets"
DATA = ROOT / "data"
