"""A window whose four kinds of child process are all at work. It prints their ids and waits to be killed."""

import re
import sys
import time
from pathlib import Path

from annotator.project import Project, Status, create_project
from parsers.trees import Tree
from tests.parsers.toy import toy_trees
from tests.workers import scripted_model


def hold_the_interpreter(_model):
    re.fullmatch("(a*)*b", "a" * 60)


class EndlessEncoder:
    name, is_wanted = "endless", True

    def __init__(self, folder):
        self.folder = folder

    def download(self, progress):
        (self.folder / "downloading").touch()
        time.sleep(600)


def main(folder):
    from PySide6.QtWidgets import QApplication

    from annotator.gui.settings import Settings
    from annotator.gui.window import MainWindow
    from annotator.workers.model_client import ModelClient

    application = QApplication([])
    create_project([Tree.from_words(["a" * 60]), *toy_trees(300)], folder / "busy.treebank")
    project = Project(folder / "busy.treebank")
    project.set_setting("model", "en")
    for key in project.ids()[1:40]:
        project.set_status(key, Status.DONE)
    window = MainWindow(Settings(folder / "settings.json"), ModelClient(load=scripted_model.load))
    window.show_project(project)
    work, search = window.work, window.bench.drawer.search
    work.client.ask("endless", hold_the_interpreter, print, print)
    search.field.setText(r"/^(a|aa)+\1(?!a|$)/")
    search.run()
    work.download.look_for(EndlessEncoder(folder))
    work.download.start()
    channels = window.bench.review.background._running["search"], work.learner.channel, work.download.channel
    print(work.client.process.pid, *(channel.process.pid for channel in channels), flush=True)
    application.exec()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
