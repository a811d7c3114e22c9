import pytest

from annotator.corpus.checking.disagreements import disagreements
from annotator.corpus.checking.findings import CheckKind, ranked
from annotator.corpus.checking.scan import scan
from annotator.corpus.sources import InMemoryCorpus
from tests.corpus.helpers import ENGLISH, GERMAN, trees_of
from tests.corpus.stubborn_model import StubbornModel
from tests.editing.helpers import PENN


def surveyed(text):
    *_, result = scan(None, InMemoryCorpus(trees_of(text)))
    return result


def texts(text, source):
    return [
        (each.location.key, each.text) for each in ranked(surveyed(text).findings) if each.source is source
    ]


@pytest.mark.parametrize("text", [ENGLISH, GERMAN, ENGLISH * 3, "(ZP (zz a) (yy b))"])
def test_a_sound_corpus_has_no_findings(text):
    assert not surveyed(text).findings


@pytest.mark.parametrize(
    ("text", "finding"),
    [
        (ENGLISH.replace("PP-TMP", "PPP"), (3, "unknown category PPP on “at noon”; is it PP?")),
        (ENGLISH.replace("PP-TMP", "PP-TMP-WHEN"), (3, "unknown edge label WHEN on “at noon”")),
        (ENGLISH.replace("NP-SBJ-1", "NP-SBJ"), (2, "the index 1 of “*” has no partner")),
        ("(S (QQ (DT a) (NN b)) (VP (VBD c)))", (1, "unknown category QQ on “a b”")),
        (GERMAN.replace("ADV", "ADVERB"), (1, "unknown tag ADVERB on “aber”")),
        (GERMAN.replace("MO\t503", "--\t0"), (1, "“aber” is unattached")),
        (
            GERMAN.replace("OP\t", "HD\t"),
            (1, "the VP “Darüber … gestritten” has two heads: “Darüber” and “gestritten”"),
        ),
    ],
)
def test_violations_of_the_scheme(text, finding):
    assert texts(text, CheckKind.SCHEME) == [finding]


def test_a_violation_that_is_the_rule_comes_after_a_rare_one():
    found = texts(ENGLISH.replace("(NN ", "(NOUN ", 3).replace("(PRP$", "(POSS"), CheckKind.SCHEME)
    assert "POSS" in found[0][1] and len(found) == 4


@pytest.mark.parametrize(
    ("old", "new", "finding"),
    [
        ("(NN dog)", "(NNP dog)", "“dog” is tagged NNP; in the same context it is NN 2 times"),
        ("(PP-TMP", "(ADVP-TMP", "“at noon” is ADVP; in the same context it is PP 2 times"),
        ("PP-TMP", "PP-LOC", "“at noon” is LOC; in the same context it is TMP 2 times"),
        ("(NP (NN noon))", "(NN noon)", "“noon” is no phrase; in the same context it is NP 2 times"),
    ],
)
def test_the_same_words_annotated_differently(old, new, finding):
    text = ENGLISH + ENGLISH.replace(old, new) + ENGLISH
    assert texts(text, CheckKind.VARIATION) == [(6, finding)]
    assert [location.key for location in surveyed(text).findings[0].elsewhere] == [3, 9]


def test_another_context_is_no_variation():
    other = ENGLISH.replace("(NN dog)", "(NNP dog)").replace("His", "Her")
    assert not texts(ENGLISH + other, CheckKind.VARIATION)


@pytest.mark.parametrize(
    ("old", "new", "finding"),
    [
        ("(NN dog)", "(VB dog)", "“dog” has the tag VB; the model has NN (99%)"),
        ("PP-TMP", "PP-LOC", "“at noon” has the edge label LOC; the model has TMP (99%)"),
        ("PP-TMP", "ADJP-TMP", "“at noon” has the category ADJP; the model has PP (99%)"),
        (
            "(NN man)) (PP-TMP (IN at) (NP (NN noon))))",
            "(NN man))) (PP-TMP (IN at) (NP (NN noon)))",
            "“at noon” is TMP in S “His dog … at noon”; "
            "the model has it TMP in VP “saw the man at noon” (99%)",
        ),
    ],
)
def test_what_a_model_disputes(old, new, finding):
    wrong = ENGLISH.replace(old, new)
    found = disagreements(list(enumerate(trees_of(wrong), 1)), PENN, StubbornModel())
    fragment_counts = surveyed(wrong).fragment_counts
    assert [(each.location.key, each.text) for each in ranked(d.finding(fragment_counts) for d in found)] == [
        (3, finding)
    ]
