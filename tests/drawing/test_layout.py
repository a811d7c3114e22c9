from itertools import combinations, islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from annotator.drawing.geometry import Rect
from annotator.drawing.layout import Options, layout
from annotator.drawing.miniature import Room, miniature
from annotator.editing.fields import Field, Slot
from annotator.formats import read
from parsers.trees import Phrase, SecondaryEdge, Tree, Word
from tests.editing.helpers import ENGLISH, GERMAN, find, shape, tree_of


def measure(text, font):
    return 0.62 * font.size * len(text)


@st.composite
def wild_trees(draw):
    """Up to 100 words, with crossing branches, long labels and secondary edges."""
    random = draw(st.randoms(use_true_random=False))

    def label(longest):
        return "W" * random.choice([0, 1, 2, 2, 3, longest])

    count = draw(st.sampled_from([1, 5, 12, 100]))
    nodes = {id: Word(id, "w" + label(15), label(8), lemma=label(9)) for id in range(1, count + 1)}
    tops = list(nodes)
    for id in range(count + 1, count + 1 + random.randint(0, count + 3)):
        start = random.randrange(len(tops))
        near = tops[start : start + 5]
        nodes[id] = Phrase(id, label(14), coindex=random.choice([None, 12]))
        tops.insert(start, id)
        for child in random.sample(near, random.randint(1, len(near))):
            secondary = (SecondaryEdge("SB", random.randint(count + 1, id)),) * (random.random() < 0.1)
            nodes[child] = nodes[child]._replace(parent=id, edge=label(12), secondary=secondary)
            tops.remove(child)
    return Tree(tuple(nodes.values())[:count], tuple(nodes.values())[count:])


def assert_tidy(shown):
    """No label touches another, and no branch runs through a node or a label that is not its own."""
    outside = [
        (label.slot.node, label.rect)
        for label in shown.labels
        if not shown.boxes[label.slot.node].contains(label.rect.centre)
    ]
    for (_, one), (_, other) in combinations([*shown.boxes.items(), *outside], 2):
        assert not one.overlaps(other)
    assert all(shown.bounds.contains(label.rect.centre) for label in shown.labels)
    edge_labels = [(label.slot.node, label.rect) for label in shown.labels if label.slot.field is Field.EDGE]
    for child, path in shown.branches.items():
        foot, top = path[0][0], path[1][0]
        upright, ends = Rect(foot.x - 1, top.y, foot.x + 1, foot.y), (child, shown.tree.nodes[child].parent)
        assert not any(
            upright.overlaps(rect) for id, rect in (*shown.boxes.items(), *edge_labels) if id not in ends
        )


@settings(max_examples=120, deadline=None, derandomize=True)
@given(wild_trees(), st.booleans(), st.booleans())
def test_no_label_overlaps_another(tree, inline_edges, right_to_left):
    assert_tidy(layout(tree, measure, Options(inline_edges, details=True, right_to_left=right_to_left)))


@pytest.mark.parametrize("name", ["de-pcc/dev.export", "en-masc/dev.mrg"])
def test_real_trees_are_tidy(name, treebanks):
    for tree in islice(read(treebanks / name), 150):
        assert_tidy(layout(tree, measure, Options(inline_edges=name.endswith("mrg"))))


def test_a_bar_hops_over_each_branch_that_it_crosses():
    tree = tree_of(GERMAN)
    shown = layout(tree, measure)
    steps = [step for word in ("Darüber", "gestritten") for step in shown.branches[find(tree, word)]]
    hops = [step[1].x - 5 for step in steps if len(step) == 3 and step[0].y < step[2].y]
    assert len(hops) == 2  # over "hat" and over the subject


@pytest.mark.parametrize(("words", "mirrored"), [("הכלב ישן בגן .", True), ("Say שלום to them", False)])
def test_the_majority_of_words_sets_the_direction(words, mirrored):
    boxes = layout(Tree.from_words(words.split()), measure).boxes
    assert (boxes[1].left > boxes[4].left) == mirrored


def test_a_collapsed_phrase_shows_its_words_and_answers_clicks_on_them():
    tree = tree_of(ENGLISH)
    phrase = find(tree, "PP with")
    shown = layout(tree, measure, Options(collapsed=frozenset([phrase])))
    [summary] = shown.summaries
    assert shown.tree.nodes[summary].text == "with the telescope"
    assert shown.slot_at(shown.boxes[summary].centre) == Slot(phrase, Field.CATEGORY)


def test_a_miniature_is_cropped_to_what_matters_only_when_room_is_short():
    tree = tree_of(ENGLISH)
    important = [find(tree, "NP the")]
    assert len(miniature(tree, measure, Room(1000, 9), important).tree.terminals) == 8
    assert shape(miniature(tree, measure, Room(220, 9), important).tree) == "(PP with (NP the telescope))"
