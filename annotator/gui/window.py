"""The main window: the welcome page or a project, the worker process, and the one place that shows errors."""

import traceback
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QIcon
from PySide6.QtWidgets import QMainWindow, QMessageBox, QStackedWidget, QWidget

from annotator import log
from annotator.editing.completion import Offer, Prompt
from annotator.editing.editor import Editor
from annotator.editing.errors import EditError
from annotator.gui import NAME, files
from annotator.gui.actions.key_reference import KeyReference
from annotator.gui.actions.menus import Menus
from annotator.gui.common import theme
from annotator.gui.common.chooser import Chooser
from annotator.gui.common.keymap import Keymap
from annotator.gui.common.services import Services
from annotator.gui.dialogs.problem_report import report_problem
from annotator.gui.files import housekeeping
from annotator.gui.files.backups_dialog import restore_backup
from annotator.gui.files.progress import ProgressDialog
from annotator.gui.files.recovering import damage_behind_fault, offer_rescues, recover
from annotator.gui.files.samples import project_of_sample
from annotator.gui.files.welcome import Welcome
from annotator.gui.settings import Settings
from annotator.gui.workbench import Workbench
from annotator.project import DamagedProjectError, Project, projects_of, working_folder
from annotator.workers.model_client import ModelClient
from annotator.workspace.workspace import Workspace
from parsers.errors import InputError
from parsers.resources import RESOURCES

if TYPE_CHECKING:
    from annotator.team import Address

FIRST_SIZE = (1600, 950)
FRAME = 40  # pixels that a window manager may add to the height


class MainWindow(QMainWindow):
    _news = Signal()  # from the thread that listens to the worker

    def __init__(self, settings: Settings, client: ModelClient) -> None:
        """The window takes the model client over, and closes it in the end."""
        super().__init__()
        theme.apply_theme(settings["theme"])
        self.settings, self.keymap = settings, Keymap(settings)
        self._bench: Workbench | None = None
        self.client = client
        self._news.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        client.wake = self._news.emit
        client.wake()  # for what has come in already
        self.client.changed.connect(self._refresh)
        self.menus = Menus(self.menuBar(), self, self.keymap, self._attempt_action)
        self.welcome = Welcome(self.menus.run, self._open_sample, self._open_path)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self.setCentralWidget(self._pages)
        self.chooser = Chooser(self, self.attempt)
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
        self.setAcceptDrops(True)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_settings)
        if not self.restoreGeometry(QByteArray.fromBase64(settings["geometry"].encode())):
            room = self.screen().availableSize()
            self.resize(min(FIRST_SIZE[0], room.width()), min(FIRST_SIZE[1], room.height()))
        self.announce_project()

    def show_whole(self) -> None:
        """On a small screen, the title bar would push the hint line out of sight."""
        if self.height() + FRAME > self.screen().availableSize().height():
            self.showMaximized()
        else:
            self.show()

    def begin(self, file: "Path | Address | None") -> None:
        """What can wait until the window is on the screen."""
        if self.settings.notice:
            self._show_error(self.settings.notice)
        if isinstance(file := offer_rescues(self) or file, Path):
            self._open_path(file)
        elif file:
            self.attempt(partial(self.connect_to_team, file))

    # The open project

    @property
    def has_project(self) -> bool:
        return self._bench is not None

    @property
    def bench(self) -> Workbench:
        assert self._bench is not None
        return self._bench

    @property
    def work(self) -> Workspace:
        return self.bench.work

    @property
    def editor(self) -> Editor:
        return self.work.editor

    def _refresh(self) -> None:
        if self._bench:
            self._bench.refresh()

    def _deliver(self) -> None:
        QGuiApplication.sendPostedEvents(self, QEvent.Type.UpdateRequest)  # the edit first, then what follows
        self.client.deliver()

    # Errors

    def attempt(self, step: Callable[[], object]) -> None:
        """Run something that the user asked for, and say why if it cannot be done."""
        try:
            if self._bench:
                self.work.say("")
            step()
        except (InputError, OSError) as error:
            if self._bench and isinstance(error, EditError):
                self.work.say(str(error))
                return
            log.note_error(error, frames=3)
            if isinstance(error, DamagedProjectError):
                self._recover(error)
            else:
                self._show_error(str(error))

    def _attempt_action(self, step: Callable[[], object]) -> None:
        self.chooser.dismiss()
        self.attempt(step)

    def report_fault(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        """For `sys.excepthook`: a fault of the program must not pass unseen, nor end the day's work."""
        log.note_error(error)
        if self.findChild(QMessageBox) is not None or self.findChild(ProgressDialog) is not None:
            return
        if isinstance(error, DamagedProjectError):
            self._recover(error)
        elif self._bench and (damage := damage_behind_fault(self, self.work.project.path)):
            self._recover(damage)
        else:
            details = "".join(traceback.format_exception(kind, error, trace))
            self._show_error(
                "That failed through a fault in the program. What was saved before is safe. "
                "Help → Report a problem gathers what the maintainers need.",
                details,
            )

    def _recover(self, error: DamagedProjectError) -> None:
        if path := recover(self, error):
            self._open_path(path)

    def _show_error(self, text: str, details: str = "") -> None:
        box = QMessageBox(QMessageBox.Icon.Warning, NAME, text, parent=self)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setDetailedText(details)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.open()

    # Projects

    def _open_sample(self, language: str) -> None:
        self.attempt(lambda: self.open_paths([project_of_sample(language)]))

    def _open_path(self, path: Path) -> None:
        self.attempt(partial(self.open_paths, [path]))

    def open_chosen(self, choose: Callable[[QWidget, str], list[Path]]) -> None:
        if paths := choose(self, str(working_folder(self.work.project.path)) if self._bench else ""):
            self.open_paths(paths)

    def open_recent(self) -> None:
        offers = [Offer(str(path)) for path in self.settings.recent_projects()]
        self.choose(Prompt("Recent projects", lambda name: self.open_paths([Path(name)]), offers, width=680))

    def open_paths(self, paths: Sequence[Path]) -> None:
        found = [path.resolve() for path in projects_of(*sorted(paths))]
        if self._bench and found == [self.work.project.path.resolve()]:
            raise EditError("That project is open already.")
        project = files.open_paths(self, list(paths))
        if project is not None and project.is_shared:
            from annotator.gui.team.connecting import connected

            project = connected(self, self.settings, project)
        if project is not None:
            self.show_project(project)

    def restore_backup(self) -> None:
        if path := restore_backup(self, self.work.project.path if self._bench else None):
            self.open_paths([path])

    def rename_project(self) -> None:
        """It is closed meanwhile: Windows renames no open file, and its learner and backups must let go."""
        old = self.work.project.path
        if (new := housekeeping.ask_for_new_path(self, self.work.project)) and self.close_project():
            self.open_paths([housekeeping.rename(self, old, new)])

    def show_project(self, project: Project) -> None:
        """The window takes the project over, and closes it in the end."""
        try:
            if not self.close_project():
                project.close()
                return
            services = Services(self.keymap, self.attempt, self.menus.run, self.choose, self.prefer)
            bench = Workbench(Workspace(project, self.client), self.settings, services, self.chooser)
        except BaseException as error:
            self.client.forget()
            project.close()
            raise damage_behind_fault(self, project.path) or error from None
        self._bench = self.menus.bench = bench
        bench.banner.saving_changed.connect(self.announce_project)
        bench.banner.open_requested.connect(self._open_path)
        if bench.teamwork:
            bench.teamwork.emptied.connect(self._leave_team)
        for part in (bench.canvas, bench.panel):
            part.menu_requested.connect(self.menus.show_context_menu)
        self._pages.setCurrentIndex(self._pages.addWidget(bench))
        bench.setFocus()
        self.announce_project()

    def close_project(self) -> bool:
        """False if the user would rather not, because something is unsaved."""
        if bench := self._bench:
            bench.work.catch_up()
            if not bench.banner.may_close():
                return False
            self._bench = self.menus.bench = None
            self.chooser.dismiss()
            self.settings["model"] = self.client.model or ""
            bench.work.close()
            self._pages.removeWidget(bench)
            bench.shut_down()
            bench.work.project.close()
            self.announce_project()
        return True

    def announce_project(self) -> None:
        if self._bench:
            self.settings.remember_project(self.work.project.path)
            self._bench.refresh()
        else:
            self.welcome.show_recent(self.settings.recent_projects())
        self.setWindowTitle(f"{self.work.project.path.stem} – {NAME}" if self._bench else NAME)
        self.menus.refresh()

    # A team's project

    def connect_to_team(self, address: "Address | None" = None, curating: bool | None = None) -> None:
        from annotator.gui.team.connecting import connect

        if (project := connect(self, self.settings, address, curating)) is not None:
            self.show_project(project)

    @property
    def is_curating(self) -> bool:
        return bool(self._bench and self._bench.teamwork and self._bench.team.project.is_curating)

    def switch_curating(self) -> None:
        self.connect_to_team(self.bench.team.project.address, not self.is_curating)

    def _leave_team(self, reason: str) -> None:
        self.close_project()
        self._show_error(reason)

    # Choices and preferences

    def choose(self, prompt: Prompt) -> None:
        self.chooser.open_at_top(prompt, self._bench or self.welcome)

    def prefer(self, setting: str, value: object) -> None:
        self.settings[setting] = value
        self._apply_settings()

    def _apply_settings(self) -> None:
        theme.apply_theme(self.settings["theme"])
        self.menus.bind_keys()
        self.menus.refresh()
        if self._bench:
            self._bench.apply_settings()

    def show_palette(self) -> None:
        self.choose(self.menus.palette())

    def show_keys(self) -> None:
        KeyReference(self, self.keymap, self._apply_settings).show()

    def report_problem(self) -> None:
        report_problem(self, self.work if self._bench else None)

    # Qt's events

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.WindowUnblocked:  # not every window manager gives the keys back
            QTimer.singleShot(0, self, self.activateWindow)
        return super().event(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        # Later, so that the program that the files came from does not hang while a dialog is open here.
        QTimer.singleShot(0, self, partial(self.attempt, partial(self.open_paths, paths)))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.close_project():
            self.settings["geometry"] = bytes(self.saveGeometry().toBase64().data()).decode()
            self.client.close()
        else:
            event.ignore()
