"""The overview, pinned labels, folding and the bracket view, driven by real events."""

from itertools import combinations

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from annotator.editing.fields import Field
from tests.editing.helpers import find
from tests.gui.user import CONTROL, LEFT, NO_KEY


def clause(number):
    return "(S (NP (DT the#) (JJ old#) (NN cat#)) (VP (VBD saw#) (NP (NN it#))))".replace("#", str(number))


@pytest.fixture
def long(user):
    user.open(f"(X {' '.join(map(clause, range(14)))})")
    return user


def sweep(user, first, last, keys=NO_KEY):
    overview, tree = user.window.bench.overview, user.window.editor.tree
    start, end = (overview.position_of(find(tree, name)) for name in (first, last))
    assert overview.viewport().rect().contains(end)
    QTest.mousePress(overview.viewport(), LEFT, keys, start)
    QTest.mouseMove(overview.viewport(), end)
    QTest.mouseRelease(overview.viewport(), LEFT, keys, end)
    user.wait()


def picked(user):
    editor = user.window.editor
    return [word.text for word in editor.tree.words if word.id in editor.picked]


def test_words_are_selected_in_the_overview_and_the_tree_scrolls_there(long):
    far = find(long.window.editor.tree, "cat13")
    assert far not in long.canvas.words_in_view()
    sweep(long, "it0", "it0")
    sweep(long, "old13", "cat13", CONTROL)
    assert picked(long) == ["it0", "old13", "cat13"] and far in long.canvas.words_in_view()


def test_a_top_bracket_in_the_overview_selects_its_phrase(long):
    overview = long.window.bench.overview
    bar = overview.words.bars[-1]
    long.click(overview.viewport(), QPointF(*bar.rect.centre).toPoint())
    assert long.window.editor.focus.id == find(long.window.editor.tree, "S the13")


def test_a_label_out_of_view_is_pinned_and_can_be_clicked_without_scrolling(long):
    root = long.window.editor.tree.children()[0]
    long.click(long.canvas.viewport(), long.canvas.to_view(long.canvas.pinned_labels()[root.id]).center())
    assert long.window.editor.focus == root and long.canvas.horizontalScrollBar().value() == 0


def test_fitting_folds_phrases_and_stays_legible(long):
    long.press("Ctrl+0")
    assert long.canvas.scale > 0.5 and len(long.canvas.words_in_view()) == 70
    long.press("Ctrl+1")
    assert not long.canvas.tree_layout.summaries


def test_finished_phrases_fold_but_for_the_one_with_the_selection(long):
    long.press("Shift+Z")
    assert len(long.canvas.tree_layout.summaries) == 14
    sweep(long, "saw3", "saw3")
    assert "saw3" in [word.text for word in long.canvas.tree_layout.tree.terminals]


def test_brackets_take_the_same_mouse_and_keys(long):
    long.press("Ctrl+B")
    assert long.canvas.horizontalScrollBar().maximum() == 0
    long.drag(long.place("old1"), long.place("cat1"))
    long.press("W")
    long.type("ADJP")
    assert "(NP the1 (ADJP old1 cat1))" in long.saved
    long.click(long.canvas.viewport(), long.place("saw2", Field.TAG))
    long.press("Up", "Del")
    assert "(NP the2 old2 cat2) saw2 (NP it2)" in long.saved


@pytest.mark.parametrize("text", [clause(1) * 9, "(S (NP (N שלום) (N עולם)) (VP (V הולך) (N הביתה)))" * 9])
def test_no_labels_of_the_bracket_view_overlap(user, text):
    user.open(f"(X {text})")
    user.press("Ctrl+B")
    shown = user.canvas.tree_layout
    rects = [each.rect.grown(-0.1, -0.1) for each in (*shown.labels, *shown.parentheses)]
    assert not any(one.overlaps(other) for one, other in combinations(rects, 2))
    first, second = (shown.boxes[word.id] for word in shown.tree.words[:2])
    assert (first.left > second.left) == shown.right_to_left
