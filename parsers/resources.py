"""Where the bundled data lies: in `resources` in a checkout, and inside this package in an installation.

Installed at the top level, a folder with so common a name would be shared with other distributions.
"""

from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent
RESOURCES = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "resources"


def cache_folder() -> Path:
    """The user's folder for what the program can make again: machine code, and an encoder's vectors."""
    return platformdirs.user_cache_path("treebank-annotator", appauthor=False)
