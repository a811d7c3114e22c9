import pytest

from annotator.editing.errors import EditError
from annotator.editing.splitting import Corrections, has_unmarked_words, line_of, with_boundaries
from annotator.formats import read_string
from parsers.trees import Tree


def test_corrections_outlast_changes_to_other_sentences_and_a_moment_of_absence():
    corrections = Corrections()
    assert corrections.carry_over([], ["Dr .", "Who left .", "ab cd", "x"]) == [
        "Dr .",
        "Who left .",
        "ab cd",
        "x",
    ]
    lines = corrections.carry_over(["Dr. Who left .", "a b", "cd", "x"], ["New .", "Dr .", "Who left .", "y"])
    assert lines == ["New .", "Dr. Who left .", "y"]
    lines = corrections.carry_over(lines, ["abcd", "Dr . Who left ."])
    assert lines == ["a b", "cd", "Dr. Who left ."]
    assert corrections.carry_over(["abcd", "Dr. Who left ."], ["abcd"]) == ["abcd"]  # it was taken back


def test_new_boundaries_keep_the_annotation_and_the_empty_elements():
    [tree] = read_string("(S (NP (N abc)) (VP (V de) (NP (-NONE- *)) (ADVP (R f)) (ADVP (R g))))")
    marked = with_boundaries(tree, "a bc de fg")
    marked.validate()
    assert [(word.text, word.tag, marked.nodes[word.parent].category) for word in marked.terminals] == [
        ("a", "N", "NP"),
        ("bc", "", "NP"),
        ("de", "V", "VP"),
        ("*", "-NONE-", "NP"),
        ("fg", "R", "ADVP"),
    ]
    assert len(marked.phrases) == len(tree.phrases) - 1


def test_a_space_within_a_word_stays_and_no_letter_can_change():
    tree = Tree.from_words(["New York", "city"])
    assert with_boundaries(tree, line_of(tree)) == tree
    assert [word.text for word in with_boundaries(tree, "New\u00a0Yorkcity").words] == ["New Yorkcity"]
    with pytest.raises(EditError):
        with_boundaries(tree, "New\u00a0York town")


def test_only_unmarked_words_are_pointed_out():
    assert has_unmarked_words(Tree.from_words(["我们今天去北京", "。"]))
    assert not has_unmarked_words(Tree.from_words(["我们", "今天", "去", "北京", "。"]))
