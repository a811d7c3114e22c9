"""A new user opens a corpus, drags over words, keeps the phrase and exports it. With the bundled models."""

import os

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from annotator.formats import read
from parsers.trees import Phrase
from tests.editing.helpers import find, shape


def press_enter(dialog):
    QTest.keyClick(dialog, Qt.Key.Key_Return)


def export(user, path):
    def fill_in(dialog):
        dialog.target.selectAll()
        QTest.keyClicks(dialog.target, str(path))
        press_enter(dialog)

    user.in_dialog(fill_in, press_enter)
    user.press("Ctrl+E")
    user.return_to_window()
    return list(read(path))


@pytest.mark.parametrize(
    ("text", "first", "last", "expected", "ending"),
    [
        (
            "Das Dorf liegt in der Nähe des Flusses.",
            "in",
            "Flusses",
            "(PP in der Nähe (NP-AG des Flusses))",
            "export",
        ),
        ("A village lies in the valley and is old.", "in", "valley", "(PP in (NP the valley))", "mrg"),
    ],
)
def test_from_a_file_to_the_exported_phrase(launch, tmp_path, text, first, last, expected, ending):
    corpus = tmp_path / "corpus.txt"
    corpus.write_text(text, encoding="utf-8")
    user = launch()
    user.in_dialog(press_enter)
    user.window.begin(corpus)
    user.return_to_window()
    assert all(word.tag for word in user.canvas.tree_layout.tree.words)

    user.hold(first, last)
    assert expected in user.shown and "(" not in user.saved
    user.release()
    user.press("Return")
    assert expected in user.saved

    [tree] = export(user, tmp_path / f"out.{ending}")
    assert expected in shape(tree)
    assert corpus.read_text(encoding="utf-8") == text


@pytest.mark.parametrize("sample", ["German sample", "English sample"])
def test_a_sample_sentence_is_finished_with_a_whole_parse(launch, sample):
    user = launch()
    user.click(user.window.welcome.buttons[sample])
    project, first = user.window.work.project, user.window.editor.key
    assert len(project) == 20
    user.press("Home", "Shift+Right", "G", "1", "Ctrl+Return")
    tree = project.sentence(first).tree
    assert user.window.editor.key != first and user.cards
    assert sum(isinstance(top, Phrase) for top in tree.children()) == 1
    assert tree.positions(tree.words[0].parent) == {0, 1}


def test_a_real_corpus_is_annotated_afresh(launch, treebanks, tmp_path):
    corpus = tmp_path / "dev.export"
    corpus.write_bytes((treebanks / "de-pcc" / "dev.export").read_bytes())
    user = launch()
    user.in_dialog(press_enter)
    user.window.begin(corpus)
    user.return_to_window()
    words = [word.text for word in user.window.editor.tree.words]
    user.press("Ctrl+Del")
    user.drag(words[0], words[-1])
    user.press("Return")

    ours, *rest = export(user, tmp_path / "out.export")
    assert ours.nodes[find(ours, words[0])].edge and len(ours.children()) == 1
    assert rest == list(read(corpus))[1:]


@pytest.mark.skipif(os.name != "posix", reason="needs a folder without write permission")
def test_a_corpus_in_a_read_only_folder_is_annotated_and_resumed(launch, tmp_path):
    corpus = tmp_path / "read-only" / "corpus.txt"
    corpus.parent.mkdir()
    corpus.write_text("Das Dorf liegt in der Nähe.", encoding="utf-8")
    corpus.parent.chmod(0o555)
    user = launch()
    user.in_dialog(press_enter)
    user.window.begin(corpus)
    user.return_to_window()
    user.drag("Das", "Dorf")
    user.press("Return", "Ctrl+W")
    user.window.begin(corpus)
    assert "(NP Das Dorf)" in user.saved
    assert list(corpus.parent.iterdir()) == [corpus]
