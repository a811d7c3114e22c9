"""Ctrl+C, SIGTERM, a closed terminal and a log-out all close the window as its own button does."""

import signal
import socket
from typing import cast

from PySide6.QtCore import QObject, QSocketNotifier, Qt, QTimer
from PySide6.QtGui import QSessionManager
from PySide6.QtWidgets import QApplication, QWidget

from annotator.gui.files.progress import ProgressDialog

_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
]


class QuitRequests(QObject):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        # Python handles a signal only when it next runs. The byte that it writes here ends Qt's waiting.
        self._reader, self._writer = socket.socketpair()
        self._writer.setblocking(False)
        signal.set_wakeup_fd(self._writer.fileno())
        notifier = QSocketNotifier(self._reader.fileno(), QSocketNotifier.Type.Read, self)
        notifier.activated.connect(lambda: self._reader.recv(64))
        for number in _SIGNALS:
            signal.signal(number, lambda *_: QTimer.singleShot(0, self, self._close))
        application = cast(QApplication, QApplication.instance())
        application.commitDataRequest.connect(self.on_log_out, Qt.ConnectionType.DirectConnection)

    def _close(self) -> None:
        """An open dialog is cancelled first, and given the time to end its work."""
        if dialog := QApplication.activeModalWidget():
            if dialog.close() or isinstance(dialog, ProgressDialog):  # else the user has chosen to go on
                QTimer.singleShot(50, self, self._close)
        else:
            self._window.close()

    def on_log_out(self, session: QSessionManager) -> None:
        """Where nothing may be asked, unsaved work is in the rescue file already."""
        if session.allowsInteraction() and not self._window.close():
            session.cancel()
