import os
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["ANNOTATOR_ENCODER"] = "off"  # so that no result depends on what this machine has downloaded


@pytest.fixture
def encoders_on(monkeypatch):
    monkeypatch.delenv("ANNOTATOR_ENCODER")


@pytest.fixture(scope="session")
def treebanks():
    """The folder of real treebanks, with de-squoia/train.export and so on below it."""
    folder = os.environ.get("ANNOTATOR_TREEBANKS")
    if not folder or not Path(folder).is_dir():
        pytest.skip("needs real treebanks: set ANNOTATOR_TREEBANKS to their folder")
    return Path(folder)
