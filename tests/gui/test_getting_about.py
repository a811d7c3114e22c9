import html
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication, QHelpEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QApplication, QLineEdit, QToolTip

from annotator.drawing.palette import DARK
from annotator.gui.actions.key_reference import KeyReference
from annotator.gui.actions.table import ACTIONS, CONTEXT_MENUS, all_actions
from annotator.gui.common.keymap import default_keys
from annotator.gui.files.export_dialog import ExportDialog
from annotator.gui.settings import Settings
from annotator.project import create_project
from parsers.trees import Tree
from tests.editing.helpers import ENGLISH
from tests.gui.user import LEFT, NO_KEY
from tests.workers import scripted_model


def test_the_table_of_actions_and_the_default_keys_agree(qapp):
    keys = [QKeySequence(name).toString() for names in default_keys().values() for name in names]
    assert all(keys) and len(set(keys)) == len(keys)
    in_context_menus = {
        action_id for menu in CONTEXT_MENUS.values() for section in menu for action_id in section
    }
    assert default_keys().keys() | in_context_menus <= ACTIONS.keys()
    assert len({action.title for action in ACTIONS.values()}) == len(list(all_actions()))


def test_the_hints_follow_the_selection(user):
    hints = user.window.bench.hint_line
    assert "take_1" in hints.places and "accept" not in hints.places
    user.drag("the", "man")
    assert {"accept", "next_reading", "group"} <= hints.places.keys()
    assert hints.state == "model: en · saved"


def test_the_window_says_that_the_model_is_being_prepared(launch):
    user = launch(scripted_model.load)
    user.window.welcome.buttons["English sample"].click()
    assert "loading the model" in user.window.bench.hint_line.state
    user.wait()
    assert user.window.bench.hint_line.state.startswith("model: en")


def test_a_key_that_cannot_work_says_why(user):
    user.press("E")
    assert user.notice == "Select one word or phrase first."


def test_a_changed_key_works_at_once_and_after_a_restart(user, launch):
    user.press("F1")
    dialog = user.window.findChild(KeyReference)
    user.qtbot.waitUntil(dialog.isActiveWindow)
    dialog.table.setCurrentItem(dialog.rows["take_2"])
    QTest.keyClick(dialog.table, Qt.Key.Key_Return)
    QTest.keyClick(dialog.new_key, Qt.Key.Key_G)
    user.qtbot.waitUntil(lambda: dialog.rows["take_2"].text(2) == "G")
    assert "“Group flat” no longer has that key" in dialog.message.text()
    dialog.accept()
    user.return_to_window()
    user.press("G")
    assert user.saved.startswith("(S")
    assert launch(scripted_model.load).window.keymap.spellings("group") == []


def test_the_list_is_filtered_by_text_and_by_status(user):
    rows = user.window.bench.sentences.model
    user.press("B", "Ctrl+F")
    user.type("short")
    assert (rows.rowCount(), user.saved) == (1, "Too short")
    user.press("Ctrl+F", "Esc", "Ctrl+Shift+F")
    user.type("flag")
    user.press("PgDown")
    assert (rows.rowCount(), user.saved) == (1, scripted_model.SENTENCE)


def test_a_sentence_is_reached_by_click_or_id_and_has_its_neighbours_around_it(user):
    view, header = user.window.bench.sentences.view, user.window.bench.header
    user.click(view.viewport(), view.visualRect(view.model().index(1)).center())
    assert (header.before.text(), header.after.text()) == (scripted_model.SENTENCE, "Too short")
    user.press("Ctrl+G")
    user.type("3")
    assert user.saved == "Too short"


def test_the_list_reads_only_the_rows_in_view(user, tmp_path):
    create_project((Tree.from_words(["word", str(n)]) for n in range(5000)), tmp_path / "large.treebank")
    user.window.open_paths([tmp_path / "large.treebank"])
    sentences = user.window.bench.sentences
    sentences.view.scrollToBottom()
    user.wait()
    assert sentences.model.rowCount() == 5000
    assert 0 < sentences.model.summary.cache_info().misses < 100


def test_a_long_filter_fills_the_list_while_the_window_goes_on(user, qtbot, tmp_path, monkeypatch):
    monkeypatch.setattr("annotator.gui.sentences.sentence_list.FIRST_SEARCH", -1)
    create_project((Tree.from_words(["word", str(n)]) for n in range(5000)), tmp_path / "large.treebank")
    user.window.open_paths([tmp_path / "large.treebank"])
    sentences = user.window.bench.sentences
    expected = [n + 1 for n in range(5000) if str(n).startswith("3")]
    for finish in (
        lambda: qtbot.waitUntil(lambda: "listed" in sentences.progress.text()),
        sentences.filtered_keys,
    ):
        sentences.text.setText("word 3")
        sentences.reload()
        assert list(sentences.model.keys) == [key for key in expected if key <= 2000]
        assert "found so far" in sentences.progress.text()
        finish()
        assert list(sentences.model.keys) == expected


def test_a_recent_project_reopens_where_it_was_left(user, launch):
    user.press("PgDown", "1")
    saved = user.saved
    user.window.close()
    user = launch(scripted_model.load)
    user.click(user.window.welcome.recent.itemAt(0).widget())
    assert user.saved == saved
    user.press("Ctrl+Z")
    assert user.saved == "a b c d e f g ."


def test_a_dropped_file_is_opened(user, tmp_path):
    create_project([Tree.from_words(["dropped"])], tmp_path / "dropped.treebank")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / "dropped.treebank")])
    QApplication.sendEvent(
        user.window, QDragEnterEvent(QPoint(), Qt.DropAction.CopyAction, data, LEFT, NO_KEY)
    )
    QApplication.sendEvent(user.window, QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, NO_KEY))
    user.qtbot.waitUntil(lambda: user.saved == "dropped")


def test_pasted_text_becomes_a_project_with_the_model_of_its_language(user):
    QGuiApplication.clipboard().setText("Der Hund schläft in dem Korb. Die Katze ist nicht da.")
    user.in_dialog(lambda dialog: dialog.accept())
    user.press("Ctrl+V")
    user.return_to_window()
    assert (user.saved, user.window.client.model) == ("Der Hund schläft in dem Korb .", "de")
    user.run("choose the model")
    user.type("none")
    assert user.window.bench.hint_line.state.startswith("no model")


def test_zooming_fitting_and_collapsing(user):
    user.open(" ".join(f"word{n}" for n in range(100)), "tokens")
    scale, bar = user.canvas.scale, user.canvas.horizontalScrollBar()
    user.press("End")
    assert user.canvas.viewport().rect().contains(user.place("word99"))
    user.press("Ctrl++")
    assert user.canvas.scale > scale
    user.press("Ctrl+0")
    assert bar.maximum() == 0
    user.open(ENGLISH)
    user.click_on("VP saw")
    user.press("Z")
    assert user.shown == "(S (NP-SBJ She) (VP saw … telescope) .)"
    user.press("Down")
    assert user.shown == user.saved


def test_the_theme_changes_at_once(user):
    user.run("dark theme")
    assert user.canvas.grab().toImage().pixelColor(2, 2).name() == DARK.paper


def test_the_tree_goes_to_the_clipboard(user):
    user.press("1", "Ctrl+C")
    data = QGuiApplication.clipboard().mimeData()
    assert data.hasImage() and b">telescope<" in data.data("image/svg+xml").data()
    QGuiApplication.clipboard().clear()


def test_words_are_never_mark_up(user):
    user.open("<b>bold</b> A&B", "tokens")
    at = user.place("<b>bold</b>")
    QApplication.sendEvent(user.canvas.viewport(), QHelpEvent(QHelpEvent.Type.ToolTip, at, at))
    assert html.escape("<b>bold</b>") in QToolTip.text()
    assert user.window.bench.header.after.textFormat() == Qt.TextFormat.PlainText


def test_every_control_has_an_accessible_name(user):
    kinds = (QAbstractButton, QLineEdit, QAbstractItemView)
    controls = [each for kind in kinds for each in user.window.findChildren(kind) if each.isVisible()]
    assert len(controls) > 10
    assert [each for each in (*controls, user.canvas, *user.cards) if not each.accessibleName()] == []


@pytest.mark.parametrize("content", ["", "[1]", '{"theme": 3, "recent": [7], "keys": []}', "\udcff"])
def test_damaged_settings_fall_back_to_the_defaults(content, tmp_path):
    (tmp_path / "settings.json").write_text(content, encoding="utf-8", errors="surrogateescape")
    settings = Settings(tmp_path / "settings.json")
    assert (settings["theme"], settings.recent_projects(), settings["keys"]) == ("system", [], {})


def test_the_manual_lists_every_action_with_its_keys():
    manual = (Path(__file__).parents[2] / "docs" / "keys.md").read_text(encoding="utf-8")
    for action in ACTIONS.values():
        keys = ", ".join(f"`{key}`" for key in default_keys().get(action.id, []))
        assert f"| {action.title} | {keys} |" in manual


def test_the_end_of_the_list_leads_to_what_is_still_to_do(user):
    user.press("B", "PgDown", "PgDown", "Ctrl+Return", "Ctrl+Return")
    assert user.window.editor.tree.id == "2" and "still to do" in user.notice
    user.press(*["Ctrl+Return"] * 4)
    assert user.window.editor.tree.id == "3" and "Export" in user.notice


def test_enter_on_the_welcome_page_resumes_the_latest_project(user, launch):
    path = user.window.work.project.path
    user.window.close()
    again = launch(scripted_model.load)
    again.press("Return")
    assert again.window.work.project.path == path


def test_a_sample_is_not_exported_into_the_hidden_data_folder(launch):
    user = launch(scripted_model.load)
    user.click(user.window.welcome.buttons["English sample"])
    dialog = ExportDialog(user.window, user.window.work.project, None)
    dialog.target.setText("out.mrg")
    assert dialog.path() == Path.home() / "out.mrg"
