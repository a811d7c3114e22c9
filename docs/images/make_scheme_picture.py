"""Renew the picture of the scheme's editor: xvfb-run python -m docs.images.make_scheme_picture"""

import os
import tempfile
from pathlib import Path

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from annotator.formats import read_string
from annotator.gui.scheme.dialog import SchemeDialog
from annotator.gui.settings import Settings
from annotator.gui.window import MainWindow
from annotator.project import Project, create_project
from annotator.project.own_scheme import set_own_scheme
from annotator.schemes import LabelKind, ProjectScheme
from annotator.schemes.label_lists import read_list
from annotator.workers.model_client import ModelClient

TREES = """
(SENT (NP (DET Le) (NC chat)) (V dort) (PP (P sur) (NP (DET le) (NC toit))) (PONCT .))
(SENT (NP (DTE Un) (NC chien)) (V aboie) (PONCT .))
"""
LABELS = """\
DET;determiner;le, un;#articles;d
NC;common noun;chat;#nouns;n
V;verb;dort;#verbs;v
P;preposition;sur;;p
PONCT;punctuation
Categories
SENT;sentence
NP;noun phrase
PP;prepositional phrase
"""

if __name__ == "__main__":
    application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(XDG_DATA_HOME=folder)
        create_project(read_string(TREES), Path(folder) / "french.treebank")
        project = Project(Path(folder) / "french.treebank")
        labels = read_list(LABELS, LabelKind.TAG)
        guidelines = "https://example.org/guidelines.html"
        set_own_scheme(project, ProjectScheme("french", True, guidelines, labels, {"verbs": ["V"]}))
        window = MainWindow(Settings(Path(folder) / "settings.json"), ModelClient())
        window.show_project(project)
        dialog = SchemeDialog(window, window.bench.review, print)
        dialog.resize(1060, 420)
        dialog.show()
        QTest.qWait(300)
        dialog.grab().save(str(Path(__file__).with_name("scheme.png")))
        dialog.reject()
        window.close()
