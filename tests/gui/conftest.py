import multiprocessing
import threading

import pytest

from annotator.gui.settings import Settings
from annotator.gui.window import MainWindow
from annotator.workers import model_server
from annotator.workers.model_client import ModelClient
from tests.gui.user import User
from tests.workers import scripted_model


@pytest.fixture
def launch(qtbot, tmp_path):
    """Starts the program, with the real models or the scripted one. It must leave nothing running."""
    threads, windows = threading.active_count(), []

    def start(load=model_server.load, file=None):
        window = MainWindow(Settings(tmp_path / "settings.json"), ModelClient(load=load))
        windows.append(window)
        window.resize(1500, 900)
        window.show()
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        window.begin(file)
        return User(window, qtbot, tmp_path)

    yield start
    for window in windows:
        assert window.close()
        window.deleteLater()
    assert not multiprocessing.active_children()
    assert threading.active_count() <= threads


@pytest.fixture
def user(launch, monkeypatch):
    """At the scripted sentence."""
    scripted_model.list_parsers(monkeypatch)
    user = launch(scripted_model.load)
    user.open(f"{scripted_model.SENTENCE}\na b c d e f g .\nToo short", "tokens")
    return user
