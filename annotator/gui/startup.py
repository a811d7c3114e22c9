"""Starting Qt, with one plain sentence where Qt would abort."""

import ctypes
import gc
import os
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from annotator import log
from annotator.gui import DESKTOP_ID, NAME
from annotator.gui.settings import Settings
from annotator.workers.model_client import ModelClient
from parsers.errors import InputError
from parsers.storage import catalog

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

    from annotator.team import Address

_DEBIAN_PACKAGES = {"libglib-2.0.so.0": "libglib2.0-0", "libgthread-2.0.so.0": "libglib2.0-0"}


def missing_library(error: Exception) -> str:
    """The sentence for a library that could not be loaded."""
    found = re.match(r"(lib[\w.+-]+?)\.so\.(\d+): cannot open", str(error))
    if not found:
        return f"Qt cannot be loaded ({error}); reinstalling PySide6-Essentials may help."
    stem, version = found.groups()
    library = f"{stem}.so.{version}"
    package = _DEBIAN_PACKAGES.get(library, stem.lower() + "-" * stem[-1].isdigit() + version)
    return f"Qt needs the library {library}, which is missing (on Debian or Ubuntu: apt install {package})."


def _why_no_platform() -> str:
    from PySide6.QtCore import QLibraryInfo

    platform = os.environ.get("QT_QPA_PLATFORM", "")
    display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    if platform and not platform.startswith(("xcb", "wayland")):
        return f"Qt cannot start on the platform '{platform}'; unset QT_QPA_PLATFORM."
    if not display:
        return (
            "There is no display to open the window on; start it from a desktop, or see 'annotator --help'."
        )
    plugin = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms", "libqxcb.so")
    try:
        ctypes.CDLL(str(plugin))
    except OSError as error:
        return missing_library(error)
    return f"The display '{display}' does not answer; check DISPLAY, or start the window from a desktop."


def start_application() -> "QApplication":
    try:
        from PySide6.QtCore import QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise InputError(missing_library(error)) from error

    def on_message(kind: QtMsgType, _context: object, _text: str) -> None:
        if kind == QtMsgType.QtFatalMsg:  # Qt aborts when this returns, so no exception can be raised
            print(f"annotator: {_why_no_platform()}", file=sys.stderr, flush=True)
            os._exit(1)

    qInstallMessageHandler(on_message)
    application = QApplication([NAME])
    qInstallMessageHandler(None)
    application.setApplicationName(NAME)
    application.setDesktopFileName(DESKTOP_ID)
    return application


def collect_garbage_seldom() -> None:
    """At Python's defaults, about every twentieth edit would wait 50 ms for the collector."""
    gc.freeze()  # all that was imported
    gc.set_threshold(20_000, 50, 50)


def run(file: "Path | Address | None") -> int:
    """Show the window until it is closed, and return the exit status."""
    settings, client = Settings.of_user(), ModelClient()
    # The worker starts while Qt does. A wrong model costs time only if a file is waiting for the right one.
    if file and not settings["model"]:
        client.start_ahead()
    else:
        client.use(settings["model"] or next(iter(catalog.bundled_models()), None))
    application = start_application()
    log.begin()
    from PySide6.QtCore import QTimer

    from annotator.gui.quitting import QuitRequests
    from annotator.gui.window import MainWindow

    window = MainWindow(settings, client)
    QuitRequests(window)
    collect_garbage_seldom()
    sys.excepthook = window.report_fault
    window.show_whole()
    window.activateWindow()
    QTimer.singleShot(0, lambda: window.begin(file))
    return application.exec()
