import pytest

from parsers.errors import InputError
from parsers.evaluation.parseval import evaluate
from tests.parsers.toy import tree

GOLD = tree("(S (NP-SBJ (DT a) (NN b)) (VP (VB c) (PRT (RP d)) (NP (-NONE- *)) (NP-TMP (NN e))) (. .))")


def test_the_conventions_of_evalb():
    test = tree("(ROOT (S (NP-SBJ (DT a) (NN b)) (VP (VB c) (ADVP (RB d)) (NP (NN e) (NN .)))))")
    scores = evaluate([GOLD], [test])
    assert (scores.f1, scores.exact, scores.crossing, scores.edge_labels) == (100, 100, 0, 50)
    assert scores.tagging == pytest.approx(100 * 4 / 6)


def test_recall_precision_and_crossing():
    test = tree("(S (S (DT a) (X (NN b) (VB c)) (RP d) (NP (NN e)) (. .)))")
    scores = evaluate([GOLD], [test])
    assert (scores.recall, scores.precision, scores.exact, scores.crossing, scores.no_crossing) == (
        40,
        50,
        0,
        1,
        0,
    )


def test_brackets_are_sets_of_words():
    gold, test = tree("(S (VP (A 0=a) (C 2=c)) (B 1=b))"), tree("(S (VP (A a) (B b) (C c)))")
    assert evaluate([gold], [test]).f1 == 50


@pytest.mark.parametrize(
    ("test", "cause"), [([], "end after 0"), ([tree("(S (NN a))")], "Sentence 1.* 6 words")]
)
def test_different_sentences_are_refused(test, cause):
    with pytest.raises(InputError, match=cause):
        evaluate([GOLD], test)
