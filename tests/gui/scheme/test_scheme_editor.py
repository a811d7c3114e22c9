"""A new language: its scheme in the editor, and in the lists from which labels are picked."""

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from annotator.editing.fields import Field
from annotator.gui.scheme.dialog import SchemeDialog
from annotator.project.own_scheme import own_scheme
from annotator.schemes import Label, LabelKind, ProjectScheme, Rule
from annotator.schemes.files import read_scheme
from tests.editing.helpers import find

TAG, CATEGORY = LabelKind.TAG, LabelKind.CATEGORY
FRENCH = """\
(SENT (NP (DET Le) (NC chat)) (VN (V dort)) (PONCT .))
(SENT (NP (DTE Un) (NC chien)) (VN (V aboie)) (PONCT .))
"""
TAGS = "Tag\tDescription\tExample\nDET\tdeterminer\tle, la\nNC\tcommon noun\nV\tverb\nPONCT\tpunctuation\n"


@pytest.fixture
def french(launch):
    user = launch()
    user.open(FRENCH, model="")
    return user


class Editor:
    """The scheme's dialog, as the user works it."""

    def __init__(self, user):
        user.press("Ctrl+T")
        self.user, self.dialog = user, user.window.findChild(SchemeDialog)
        self.activate()

    def activate(self):
        self.dialog.activateWindow()
        self.user.qtbot.waitUntil(self.dialog.isActiveWindow)

    @property
    def rows(self):
        return {row[0].value: [cell.value for cell in row[1:]] for row in self.dialog.page.grid.cells.rows}

    def turn_to(self, title):
        self.user.click(next(tab for tab in self.dialog.tabs if tab.text().startswith(title)))

    def click(self, name, title):
        grid = self.dialog.page.grid
        column = [each.title for each in grid.cells.columns].index(title)
        place = grid.visualRect(grid.cells.index(list(self.rows).index(name), column))
        self.user.click(grid.viewport(), place.adjusted(0, 0, 20 - place.width(), 0).center())

    def type(self, name, title, text):
        self.click(name, title)
        self.user.press("F2", "Ctrl+A")
        self.user.type(text)
        self.user.wait()

    def answer(self, button_of):
        """Click a button in the next dialog that opens over the editor."""
        timer = QTimer(self.dialog, interval=10)

        def poll():
            if (other := QApplication.activeModalWidget()) not in (None, self.dialog):
                timer.stop()
                QTest.mouseClick(button_of(other), Qt.MouseButton.LeftButton)

        timer.timeout.connect(poll)
        timer.start()

    def close(self):
        self.user.press("Escape")
        self.user.return_to_window()


def scheme_of(user):
    return own_scheme(user.window.work.project)


def test_a_pasted_list_becomes_the_scheme_and_a_slip_is_merged_away(french, monkeypatch):
    editor = Editor(french)
    QApplication.clipboard().setText(TAGS)
    editor.answer(lambda dialog: dialog.add)
    french.press("Ctrl+V")
    editor.activate()
    assert editor.rows["DET"][:5] == ["determiner", "le, la", "", "", "1"]
    assert editor.rows["PONCT"][5] is True  # derived from the trees
    assert [row.name for row in editor.dialog.editing.rows(TAG) if row.is_unknown] == ["DTE"]

    editor.answer(lambda box: box.defaultButton())
    editor.type("DTE", "Name", "DET")
    editor.activate()
    assert "DTE" not in editor.rows and editor.rows["DET"][4] == "2"
    editor.type("NC", "Name", "N")
    assert editor.rows["N"][0] == "common noun"
    french.press("Ctrl+Z")
    assert "NC" in editor.rows and "N" not in editor.rows
    french.press("Ctrl+Shift+Z")

    file = french.folder / "french.toml"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(file), ""))
    french.click(editor.dialog.save)
    assert read_scheme(file).labels == scheme_of(french).labels
    editor.close()
    assert french.window.editor.tree.words[1].tag == "N"
    french.press("Ctrl+Z")  # in the window too, one step takes the trees and the scheme back
    assert french.window.editor.tree.words[1].tag == "NC"
    assert "NC" in french.window.editor.project_scheme.table(TAG)


def test_structure_and_rules_are_seen_and_corrected(french):
    editor = Editor(french)
    editor.click("V", "Punctuation")
    assert french.window.editor.scheme.punctuation == ["PONCT", "V"]
    editor.turn_to("Categories")
    editor.type("NP", "Head rules", "right XY")
    assert "names XY" in editor.dialog.message.text()
    editor.type("NP", "Head rules", "right NC; left")
    assert french.window.editor.scheme.heads["NP"] == ["right NC", "left"]
    editor.type("", "Name", "PP")
    assert list(scheme_of(french).table(CATEGORY)) == ["NP", "SENT", "VN", "PP"]

    editor.turn_to("Rules")
    editor.type("", "Query", "NP <# NC !< DET")
    french.type("It lacks a determiner.")
    french.wait()
    french.qtbot.waitUntil(
        lambda: editor.rows["NP <# NC !< DET"] == ["It lacks a determiner.", False, "1"], timeout=60_000
    )
    editor.type("", "Query", "NP < (")
    assert "Rule 2 is skipped" in editor.dialog.rules.skipped.text()


def test_an_open_scheme_takes_what_is_typed_and_a_closed_one_only_its_own(french):
    chooser, work = french.window.chooser, french.window.work
    french.click_on("dort")
    french.press("T")
    french.type("P")
    assert "no tag of this scheme" in chooser.question.text()
    french.press("Return")
    assert work.editor.focus.tag == "P"

    tags = dict.fromkeys(["DET", "NC", "V", "PONCT"], Label())
    work.set_scheme(ProjectScheme(closed=True, labels={TAG: tags}))
    assert [each.text for each in work.violations.all] == ["unknown tag P on “dort”"]
    french.click_on("Le")
    french.press("T")
    french.type("DTE")
    french.press("Return")
    assert chooser.question.text() == "“DTE” is no tag of this scheme, which is closed. Is it DET?"
    french.press("Escape", "T")
    french.type("PO")
    assert work.editor.focus.tag == "PONCT"


def test_a_morphology_is_made_of_the_features_of_the_scheme(french):
    chooser, work = french.window.chooser, french.window.work
    features = {"Masc": Label(key="m"), "Fem": Label(), "Sg": Label("singular", key="s"), "Pl": Label()}
    work.set_scheme(ProjectScheme(closed=True, labels={LabelKind.MORPHOLOGY: features}))
    french.click_on("chat")
    french.run("morphology")
    french.type("Masc.Du")
    assert "“Du” is no morphological feature" in chooser.question.text()
    french.press("Ctrl+A")
    french.type("Fem.p", then="Tab")
    assert chooser.field.text() == "Fem.Pl"
    french.press("Ctrl+A", "Backspace", "Alt+M", "Alt+S", "Return")
    assert work.editor.focus.morphology == "Masc.Sg"


def test_the_picker_shows_what_the_scheme_says_and_keeps_off_the_node(french, monkeypatch):
    chooser, work, opened = french.window.chooser, french.window.work, []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: opened.append(url.toString()) or True)
    tags = {
        "DET": Label("determiner", "le, la", "#det"),
        "NC": Label("noun", key="n"),
        "V": Label(link="file:///a.exe"),
    }
    work.set_scheme(ProjectScheme(guidelines="https://example.org/guide.html", labels={TAG: tags}))
    french.click_on("Le")
    french.press("T")
    french.qtbot.waitUntil(lambda: work.label_counts.usage is not None)
    (row,) = chooser.list.findItems("NC", Qt.MatchFlag.MatchExactly)
    assert [row.text(column) for column in (1, 3, 4)] == ["noun", "2×", "Alt+N"]
    assert chooser.example.text() == "Example: le, la"
    french.press("F1", "Alt+N")
    assert opened == ["https://example.org/guide.html#det"] and work.editor.focus.tag == "NC"
    assert work.label_counts.usage[TAG]["NC"] == 3
    french.click_on("dort")
    french.press("T", "F1", "Escape")
    assert len(opened) == 1 and "no web address" in french.notice

    french.window.resize(900, 520)
    for name, field in (
        ("Le", Field.TAG),
        (".", Field.TAG),
        ("SENT Le", Field.CATEGORY),
        ("VN dort", Field.CATEGORY),
    ):
        french.double_click_on(name, field)
        layout = french.canvas.tree_layout
        box = french.canvas.to_view(layout.boxes[find(layout.tree, name)])
        box.moveTopLeft(french.canvas.viewport().mapTo(french.window, box.topLeft()))
        assert chooser.isVisible() and not chooser.geometry().intersects(box)
        assert french.window.rect().contains(chooser.geometry())
        french.press("Escape")


def test_a_search_saved_as_a_rule_is_marked_mentioned_and_listed(french):
    work = french.window.work
    french.press("F5")
    french.type("NP !< DET")
    french.run("save the search as a rule")
    french.type("A noun phrase needs a determiner.")
    assert scheme_of(french).rules == (Rule("NP !< DET", "A noun phrase needs a determiner."),)

    french.window.bench.show_sentence(2)
    phrase = find(work.editor.tree, "NP Un")
    french.qtbot.waitUntil(lambda: phrase in french.canvas.scene.marks.faulty, timeout=60_000)
    assert french.window.bench.hint_line.hints[0].text.startswith("A noun phrase needs")
    french.press("Ctrl+Return")
    assert "needs a determiner" in french.notice and not work.editor.is_done
    french.press("F7")
    findings = french.window.bench.drawer.check.table
    french.qtbot.waitUntil(
        lambda: any("needs a determiner" in each.text for each in findings.items), timeout=60_000
    )

    french.press("F3", "F4")  # what is dismissed is not marked either
    french.qtbot.waitUntil(lambda: not french.canvas.scene.marks.faulty)
    french.click(french.window.bench.drawer.check.restore)
    french.qtbot.waitUntil(lambda: phrase in french.canvas.scene.marks.faulty)

    french.double_click_on("Un", Field.TAG)
    french.type("DET")
    french.qtbot.waitUntil(lambda: not french.canvas.scene.marks.faulty)
    french.press("Ctrl+Return")
    assert work.project.sentence(2).status == "done"
