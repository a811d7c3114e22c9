"""The kernels that describe words and trees, against plain Python."""

import pickle

import numpy as np
import pytest

from parsers.compiled.kernels import NONE
from parsers.decoding.columns import column
from parsers.decoding.words import word_rows
from parsers.labelling.edges.features import LAYOUT
from parsers.labelling.edges.table import NodeFeatures
from parsers.labelling.mutable_tree import MutableTree
from parsers.labelling.tags import features, lexicon
from parsers.loglinear.templates import atom
from parsers.trees import ROOT, Phrase
from parsers.trees.heads import Heads
from parsers.trees.scheme import shipped_schemes
from tests.parsers.toy import toy_trees, tree

PENN = shipped_schemes()["penn"]
PAIRS = "She/PRP said/VBD ,/, ``/`` it/PRP (/-LRB- all/DT )/-RRB- rains/VBZ here/RB ''/'' ./."
WORDS, TAGS = zip(*(pair.split("/") for pair in PAIRS.split()), strict=True)


def nearest_verb(tags):
    for tag in tags:
        if tag in PENN.commas or tag in PENN.verbs:
            return atom(tag) if tag in PENN.verbs else NONE
    return NONE


def test_a_word_knows_the_verbs_and_the_brackets_around_it():
    rows = word_rows(WORDS, TAGS, PENN)[:-1]
    places = range(len(WORDS))
    assert rows[:, column("verb_before")].tolist() == [nearest_verb(TAGS[:i][::-1]) for i in places]
    assert rows[:, column("verb_after")].tolist() == [nearest_verb(TAGS[i + 1 :]) for i in places]
    assert rows[:, column("LEVEL")].tolist() == [0, 0, 0, 0, 1, 1, 2, 2, 1, 1, 1, 0]
    assert (rows[1:, column("before")] != 0).tolist() == [tag in PENN.punctuation for tag in TAGS[:-1]]
    assert (rows[:-1, column("after")] != 0).tolist() == [tag in PENN.punctuation for tag in TAGS[1:]]


def test_the_tagger_knows_the_verbs_and_the_opener_of_a_stretch():
    names = sorted(set(TAGS))
    numbers = [names.index(tag) for tag in TAGS]
    known = lexicon.Lexicon.from_counts(lexicon.Lexicon.count(zip(WORDS, numbers, strict=True)))
    table, places = features.TaggerFeatures(known, names, PENN.verbs)(WORDS)

    def seen(attribute):
        cells = table[
            places[:, features.LAYOUT.places.index("w")], features.LAYOUT.attributes.index(attribute)
        ]
        return [names[cell] if cell >= 0 else None for cell in cells]

    positions = range(len(WORDS))
    for attribute, sides in (
        ("verb_before", [TAGS[:i][::-1] for i in positions]),
        ("verb_after", [TAGS[i + 1 :] for i in positions]),
    ):
        assert [atom(tag) if tag else NONE for tag in seen(attribute)] == list(map(nearest_verb, sides))
    assert seen("opener") == [None, "PRP", "PRP", None, *["``"] * 8]


def test_the_shares_of_tags_travel_between_processes(models):
    found = models("en").parts["tagger"].tag(WORDS)
    assert np.array_equal(pickle.loads(pickle.dumps(found.mirrored())).probs, found.probs[::-1])


def plain_places(sentence, scheme, node):
    """The ids of the nodes around one; None where there is none."""

    def content(parent):
        marks = {position for position, word in enumerate(sentence.words) if word.tag in scheme.punctuation}
        return [child for child in sentence.children(parent) if sentence.positions(child.id) - marks]

    def at(nodes, index):
        return nodes[index].id if 0 <= index < len(nodes) else None

    siblings, children = content(node.parent), content(node.id)
    category = sentence.nodes[node.parent].label if node.parent != ROOT else ""
    own, head = siblings.index(node), Heads(scheme).among(category, [each.label for each in siblings])
    return {
        "first": at(children, 0),
        "second": at(children, 1),
        "second_last": at(children, len(children) - 2),
        "last": at(children, len(children) - 1),
        "parent": node.parent,
        **{
            name: at(siblings, own + step)
            for name, step in {"left2": -2, "left": -1, "right": 1, "right2": 2}.items()
        },
        **{name: at(siblings, head + step) for name, step in {"head-1": -1, "head": 0, "head+1": 1}.items()},
    }, {
        "label": atom(node.label),
        "side": (own > head) - (own < head),
        "distance": min(abs(own - head), 3),
        "repeat": min([each.label for each in siblings[:own]].count(node.label), 2),
        "tag": atom(Heads(scheme).word(sentence, node.id).tag),
    }


@pytest.mark.parametrize("name", ["best", "en"])
def test_a_node_knows_its_neighbours(models, name):
    scheme = models(name).scheme
    with_trace = tree(
        "(S (NP (DT A) (JJ b) (JJ c) (JJ d) (NN e)) (, ,) (VP (VBD f) (NP (-NONE- *)) (RB g)) (. .))"
    )
    for sentence in toy_trees(30) if name == "best" else [with_trace]:
        seen = NodeFeatures(scheme)(MutableTree(sentence))
        ids = {seen.places([i])[0, 0]: i for i in (ROOT, *sentence.nodes)} | {0: None}
        content = seen.content(sentence.nodes, with_words=True)
        assert sum(isinstance(sentence.nodes[i], Phrase) for i in content) >= 2
        for node_id, places in zip(content, seen.places(content), strict=True):
            around, own = plain_places(sentence, scheme, sentence.nodes[node_id])
            assert {place: ids[places[LAYOUT.places.index(place)]] for place in around} == around
            assert {key: seen.table[places[0], LAYOUT.attributes.index(key)] for key in own} == own


def test_a_mutable_tree_that_is_left_alone_gives_the_same_tree():
    assert [MutableTree(each).finished() for each in toy_trees(10)] == toy_trees(10)
