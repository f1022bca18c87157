"""The self-contained bundle. These modules run in the environment that `build_installers.py` makes."""

import runpy
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
VERSION: str = runpy.run_path(str(ROOT / "shiproute" / "__init__.py"))["__version__"]
