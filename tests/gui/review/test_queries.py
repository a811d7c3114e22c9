"""Heads, macros, absent labels and the changes of structure, in the window."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel, QPlainTextEdit


def test_heads_absent_labels_and_macros(review):
    user = review()
    user.search("NP <# NN|NNX")
    page = user.drawer.page
    assert len(page.hits.items) == 7
    assert page.field.fault.isVisible() and "no label or word “NNX”" in page.field.fault.cause

    def define(dialog):
        field = dialog.findChild(QPlainTextEdit)
        QTest.keyClicks(field, "@PAST /^VB[DN]$/")
        assert "Tregex" in dialog.findChild(QLabel).text()
        QTest.keyClick(field, Qt.Key.Key_Return, Qt.KeyboardModifier.ControlModifier)

    user.through_dialog(lambda: user.click(page.macros), define)
    user.press("Escape")
    user.search("VP <# @PAST")
    assert len(page.hits.items) == 4 and not page.field.fault.isVisible()


def change_everywhere(user, query, choices, text, summaries):
    """`choices` are made in the lists, by their names."""
    user.search(query)

    def change(dialog):
        for name, wanted in choices.items():
            box = getattr(dialog.controls, name)
            assert box.isVisible()
            QTest.keyClick(box, Qt.Key.Key_Home)
            for _ in range(box.findText(wanted)):
                QTest.keyClick(box, Qt.Key.Key_Down)
        QTest.keyClicks(dialog.controls.label, text)
        user.qtbot.waitUntil(dialog.apply.isEnabled, timeout=60_000)
        assert user.column(dialog.table, 3) == summaries
        user.click(dialog.apply)

    user.through_dialog(lambda: user.press("Ctrl+Shift+H"), change)
    user.settle()


def test_each_change_is_previewed_and_undone_in_one_step(review):
    user = review()
    project = user.window.work.project
    before = list(project.trees())
    for change in (
        ("PRP .. hat=h", {"verb": "Set the word of"}, "/h/c/", ["hat → cat"]),
        ("NP > S < PRP", {"verb": "Prune"}, "", ["(S (NP-SBJ (PRP She)) VP .) → (S VP .)"]),
        ("VP < (NP < PP=p)", {"verb": "Move"}, "", ["(VP VBD (NP NP PP)) → (VP VBD (NP NP) PP)"]),
        (
            "NP=s < PRP . VBD=v",
            {"verb": "Insert", "where": "after", "antecedent": "s"},
            "(NP *)",
            ["(S NP-SBJ (VP VBD NP) .) → (S NP-SBJ-1 (VP VBD (NP *-1) NP) .)"],
        ),
        ("NP=s < PRP .. PP=p", {"verb": "Co-index"}, "", ["NP-SBJ, PP → NP-SBJ-1, PP-1"]),
    ):
        change_everywhere(user, *change)
        assert list(project.trees()) != before and user.window.editor.tree == next(iter(project.trees()))
        user.press("Ctrl+Z")
        assert list(project.trees()) == before
