import os
from pathlib import Path

import platformdirs
import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["ANNOTATOR_ENCODER"] = "off"  # so that no result depends on what this machine has downloaded

pytest_plugins = ["tests.team_server"]


@pytest.fixture(autouse=True)
def data_folder(tmp_path_factory, monkeypatch):
    """Backups, rescue files and pasted texts stay out of the user's own folders."""
    folder = tmp_path_factory.mktemp("data")
    monkeypatch.setattr(platformdirs, "user_data_path", lambda *_, **__: folder)
    monkeypatch.setattr(platformdirs, "user_documents_path", lambda: folder)
    monkeypatch.setenv("XDG_DATA_HOME", str(folder))
    return folder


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
