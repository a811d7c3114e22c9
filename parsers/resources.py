"""Where the bundled data lies: in `resources` in a checkout, and inside this package in an installation.

Installed at the top level, a folder with so common a name would be shared with other distributions.
"""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
RESOURCES = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "resources"
