"""Where the bundled data lies, in a checkout and in an installation alike."""

from pathlib import Path

RESOURCES = Path(__file__).resolve().parent.parent / "resources"
