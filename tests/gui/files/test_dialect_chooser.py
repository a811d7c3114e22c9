"""The dialect in the import preview and in the export, by mouse and keys."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from annotator.gui.files import export_with_dialog, open_paths
from annotator.gui.files.export_dialog import ExportDialog
from annotator.gui.files.import_dialog import ImportDialog
from tests.formats.samples import TIGER, saved
from tests.project.helpers import texts

WITH_LEMMAS = "(S (NP (NNS Gulls gull)) (VP (VBD screamed scream)))\n"


def test_the_preview_names_the_dialect_and_takes_another(user, qtbot, tmp_path):
    def choose(dialog):
        assert "a lemma after each word" in dialog.dialect.summary.text()
        assert dialog.sentences.topLevelItem(0).text(1) == "Gulls screamed"
        user.click(dialog, "Change dialect…")
        qtbot.keyClick(dialog.dialect.boxes["leaves"], Qt.Key.Key_W)
        assert dialog.sentences.topLevelItem(0).text(1) == "Gulls␣gull screamed␣scream"
        user.click(dialog, "Import")

    user.on(ImportDialog, choose)
    with open_paths(None, [saved(tmp_path, WITH_LEMMAS)]) as project:
        assert project.sentence(1).tree.words[0].text == "Gulls gull"


def test_an_ambiguous_file_waits_for_a_choice(user, qtbot, tmp_path):
    def choose(dialog):
        assert "under Leaves" in dialog.problem.text() and not dialog.import_button.isEnabled()
        assert dialog.dialect.boxes["leaves"].isVisible()
        for _ in range(2):
            qtbot.keyClick(dialog.dialect.boxes["leaves"], Qt.Key.Key_Down)
        user.click(dialog, "Import")

    user.on(ImportDialog, choose)
    with open_paths(None, [saved(tmp_path, "(S (P we I) (V went go))")]) as project:
        assert texts(project) == ["we went"]


def test_the_export_can_leave_the_dialect(user, tmp_path):
    def export(dialog):
        dialog.usual_dialect.click()
        user.click(dialog, "Export")

    user.on(ImportDialog, lambda dialog: user.click(dialog, "Import"))
    with open_paths(None, [saved(tmp_path, WITH_LEMMAS, "gulls.mrg")]) as project:
        user.on(ExportDialog, export)
        user.on(QMessageBox, lambda box: user.click(box, "OK"))
        export_with_dialog(None, project)
    assert (tmp_path / "gulls-annotated.mrg").read_text() == "(S (NP (NNS Gulls)) (VP (VBD screamed)))\n"


def test_what_an_import_drops_is_told(user, tmp_path):
    def read_warning(box):
        assert "sentence s1" in box.text() and "HD nowhere" in box.text()
        user.click(box, "OK")

    user.on(ImportDialog, lambda dialog: user.click(dialog, "Import"))
    user.on(QMessageBox, read_warning)
    source = saved(tmp_path, TIGER.replace('idref="s1_500"', 'idref="nowhere"'))
    with open_paths(None, [source]) as project:
        assert len(project) == 2
