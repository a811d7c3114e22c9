"""`evaluate` gives no score that the trees have not earned."""

import json
from collections import namedtuple
from pathlib import Path

import pytest

Result = namedtuple("Result", "code out err")
GOLD = [
    "(S (NP (DT The) (NN ferry)) (VP (VBD left)) (. .))",
    "(S (NP (NNS Gulls)) (VP (VBD flew) (PRT (RP off))) (. .))",
    "(S (NP (PRP We)) (VP (VBD waved)) (. .))",
]


@pytest.fixture
def evaluate(run):
    def call(test, *options, gold=GOLD, parameters=None):
        for name, lines in (("gold.mrg", gold), ("test.mrg", test)):
            Path(name).write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
        if parameters is not None:
            Path("own.prm").write_bytes(parameters.replace("\n", "\r\n").encode("utf-8-sig"))
            options += ("-p", "own.prm")
        return Result(*run("evaluate", "gold.mrg", "test.mrg", *options))

    return call


def scores(result, *names):
    return [json.loads(result.out)[name] for name in names]


def test_trees_over_other_words_get_no_score(evaluate):
    result = evaluate([GOLD[0], GOLD[1].replace("flew", "swam"), GOLD[2].replace("We", "I")])
    assert (result.code, result.out) == (1, "")
    assert "Sentence 2 differs: word 2 is “flew” in the gold tree and “swam”" in result.err


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("-LCB-", "{"),
        ("-lrb-", "-LRB-"),
        ("1\\/2", "1/2"),
        ("``", '"'),
        ("''", "”"),
        ("n’t", "n't"),
        ("é", "e\u0301"),
    ],
)
def test_another_escape_of_a_word_is_no_difference(evaluate, one, other):
    result = evaluate([f"(NP (X {one}) (NN a))"], "--json", gold=[f"(NP (X {other}) (NN a))"])
    assert scores(result, "f1") == [100]


@pytest.mark.parametrize("place", range(3))
@pytest.mark.parametrize(
    "failure",
    ["(())", "()", "(ROOT)", "( (null))", "(NOPARSE (X a) (X b))", "", "SENTENCE_SKIPPED_OR_UNPARSABLE"],
)
def test_a_failed_parse_keeps_its_place_and_counts_as_missed(evaluate, failure, place):
    result = evaluate([*GOLD[:place], failure, *GOLD[place + 1 :]], "--json")
    assert (result.code, result.err) == (0, "")
    assert scores(result, "sentences", "failed", "precision", "f1_without_failed") == [3, 1, 100, 100]
    assert scores(result, "recall", "exact") == [60 if place == 1 else 70, 66.67]


def test_broken_trees_keep_their_places_and_are_reported(evaluate):
    result = evaluate([GOLD[0][:-1], *GOLD[1:]], "--json", gold=[GOLD[0], GOLD[1][:-1], GOLD[2]])
    assert result.code == 1 and "test.mrg, line 1" in result.err and "gold.mrg, line 2" in result.err
    assert scores(result, "sentences", "failed", "recall") == [2, 1, 50]


@pytest.mark.parametrize(("test", "cause"), [(GOLD[:2], "end after 2"), (GOLD[1:], "Sentence 1 differs")])
def test_a_missing_sentence_is_no_failed_parse(evaluate, test, cause):
    assert cause in evaluate(test).err


@pytest.mark.parametrize("wrapper", ["", "ROOT", "TOP", "S1", "top", "Root", "SENTENCE"])
def test_a_root_wrapper_is_no_phrase(evaluate, wrapper):
    wrapped = [f"({wrapper} {tree})" for tree in GOLD]
    assert (
        scores(evaluate(wrapped, "--json"), "f1")
        == scores(evaluate(GOLD, "--json", gold=wrapped), "f1")
        == [100]
    )


def test_a_phrase_too_many_at_the_top_is_no_wrapper(evaluate):
    assert scores(evaluate([f"(S {tree})" for tree in GOLD], "--json"), "precision") == [76.92]


def test_only_figures_that_can_be_told_are_printed(evaluate):
    with_edges = [tree.replace("(NP", "(NP-SBJ") for tree in GOLD]
    assert "Edge labels" not in evaluate(GOLD).out + evaluate(GOLD, gold=with_edges).out
    assert scores(evaluate(GOLD, "--json"), "edge_labels") == [None]
    assert "Edge labels" in evaluate(with_edges, gold=with_edges).out
    assert "Failed parses" in evaluate([*GOLD[:2], "(())"]).out


def test_tagging_with_and_without_punctuation(evaluate):
    result = evaluate([GOLD[0].replace("NN", "JJ"), *GOLD[1:]], "--json")
    assert scores(result, "tagging", "tagging_evalb") == [90.91, 87.5]


TEST = [GOLD[0].replace("left)) (. .)", "left) (. .))"), GOLD[1].replace("PRT", "ADVP"), GOLD[2]]


@pytest.mark.parametrize(
    ("parameters", "f1"),
    [
        ("# nothing is deleted\nDEBUG 0\nMAX_ERROR 10\n", 80),
        ("DELETE_LABEL .\n", 90),
        ("DELETE_WORD .  # the full stop\n", 90),
        ("DELETE_LABEL .\nEQ_LABEL ADVP PRT\n", 100),
        ("LABELED 0\n", 90),
        ("DELETE_LABEL VP\n", 85.71),
    ],
)
def test_parameter_files(evaluate, parameters, f1):
    assert scores(evaluate(TEST, "--json", parameters=parameters), "f1") == [f1]


def test_the_cutoff_and_equal_words(evaluate):
    parameters = "CUTOFF_LEN 2\nDELETE_LABEL_FOR_LENGTH .\nEQ_WORD We we\n"
    test = [*TEST[:2], TEST[2].replace("We", "we")]
    [short] = scores(evaluate(test, "--json", parameters=parameters), "cutoff")
    assert (short["length"], short["sentences"], short["f1"]) == (2, 1, 100)
    assert "Up to 2" in evaluate(test, parameters=parameters).out


@pytest.mark.parametrize(
    ("line", "cause"),
    [("DELETE TOP", "no parameter"), ("EQ_LABEL A", "two values"), ("CUTOFF_LEN x", "a number")],
)
def test_a_faulty_parameter_is_named(evaluate, line, cause):
    result = evaluate(GOLD, parameters=f"LABELED 1\n{line}\n")
    assert result.code == 1 and "own.prm, line 2" in result.err and cause in result.err
