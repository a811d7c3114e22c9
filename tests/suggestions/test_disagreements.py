"""Where parses disagree, and how that is put into words and pictures."""

import pytest

from annotator.drawing.excerpts import excerpt
from annotator.editing.draft import Constraint
from annotator.suggestions.descriptions import describe_change, describe_parse
from annotator.suggestions.disagreements import changes, places
from parsers.trees import Phrase, Tree, Word
from parsers.trees.scheme import Scheme

WORDS = Tree.from_words(["a", "b", "c", "d", "e", "f", "g", "h"])
IDS = {word.text: word.id for word in WORDS.words}


def parse(text):
    pairs = [each.split(":") for each in text.split()]
    return frozenset(Constraint(category, frozenset(map(IDS.get, words))) for category, words in pairs)


@pytest.mark.parametrize(
    ("first", "other", "expected"),
    [
        ("NP:ab", "AP:ab", ["“a b” is AP, not NP"]),
        ("NP:ab PP:cd", "NP:abcd PP:cd", ["“c d” is inside the NP with “a b”"]),
        ("NP:abc", "NP:ab", ["“c” is outside the NP with “a b”"]),
        ("NP:ab", "VP:bc", ["VP “b c” in place of NP “a b”"]),
        ("NP:ab", "PP:gh", ["No NP “a b”", "Adds PP “g h”"]),
        ("S:abcdefgh NP:ab", "S:abcdefgh NP:ab", []),
    ],
)
def test_independent_changes_are_told_apart_and_described(first, other, expected):
    assert [describe_change(each, WORDS) for each in changes(parse(first), parse(other))] == expected


def test_each_place_adds_up_the_parses_that_read_it_alike():
    parses = ["NP:ab NP:gh", "VP:bc NP:gh", "NP:ab AP:gh", "VP:bc AP:gh", "AP:ab NP:gh"]
    left, right = places([parse(each) for each in parses], [0.4, 0.25, 0.15, 0.12, 0.08])
    assert [(own, round(share, 2), best) for own, share, best in left.groups] == [
        (parse("NP:ab"), 0.55, 0),
        (parse("VP:bc"), 0.37, 1),
        (parse("AP:ab"), 0.08, 4),
    ]
    assert [(own, round(share, 2)) for own, share, _ in right.groups] == [
        (parse("NP:gh"), 0.73),
        (parse("AP:gh"), 0.27),
    ]


def test_an_unlikely_reading_is_no_decision():
    assert places([parse("NP:ab"), parse("AP:ab")], [0.99, 0.01]) == []


def test_a_phrase_that_stands_twice_is_named():
    once = Tree((Word(1, "it", parent=2),), (Phrase(2, "NP"),))
    twice = Tree(once.terminals, (Phrase(2, "NP", parent=3), Phrase(3, "NP")))
    assert describe_parse(twice, once, Scheme("")) == ["NP “it” stands twice"]


def test_an_excerpt_of_nothing_is_empty():
    assert not excerpt(WORDS, []).terminals
