import pytest

from annotator.schemes import Label, LabelKind, ProjectScheme, Rule
from annotator.schemes.changing import renamed, renaming_in, rules_left_behind, with_labels, without_label
from annotator.schemes.toml_text import shipped

TAG, CATEGORY, EDGE = LabelKind.TAG, LabelKind.CATEGORY, LabelKind.EDGE
PENN = shipped()["penn"]


def test_a_renamed_label_keeps_its_place_its_roles_and_its_head_rules():
    scheme = renamed(PENN, renaming_in(PENN, CATEGORY, "VP", "GV"))
    assert list(scheme.table(CATEGORY)).index("GV") == list(PENN.table(CATEGORY)).index("VP")
    assert scheme.table(CATEGORY)["GV"] == Label("verb phrase")
    assert scheme.structure["verb_phrases"] == ["GV"]
    assert scheme.structure["heads"]["GV"][1] == scheme.structure["heads"]["S"][0] == "left GV"


def test_a_merged_label_gives_way():
    scheme = renamed(PENN, renaming_in(PENN, CATEGORY, "RRC", "NP"))
    assert scheme.table(CATEGORY)["NP"] == Label("noun phrase")
    assert "RRC" not in scheme.table(CATEGORY) and "NP" not in scheme.structure["clauses"]
    assert scheme.structure["heads"]["NP"] == PENN.structure["heads"]["NP"]


def test_a_removed_label_leaves_the_structure():
    scheme = without_label(without_label(PENN, TAG, "WRB"), CATEGORY, "VP")
    heads = scheme.structure["heads"]
    assert "VP" not in scheme.structure["clauses"] and "verb_phrases" not in scheme.structure
    assert (
        heads["SQ"] == ["left VBZ VBD VBP MD", "left SQ", "left"] and heads["S"][0] == "left S SQ SINV SBARQ"
    )
    assert not heads.keys() & {"VP", "WHADVP"} and heads["WHPP"] == ["left"]


def test_joined_labels_are_renamed_by_their_parts_unless_they_are_listed_whole():
    scheme = with_labels(PENN, {EDGE: {"A-TMP": Label()}})
    renaming = renaming_in(scheme, EDGE, "TMP", "LOC")
    labels = ["TMP", "PRD-TMP", "LOC-TMP", "A-TMP", "TMPX"]
    assert [renaming.label(EDGE, label) for label in labels] == ["LOC", "PRD-LOC", "LOC", "A-TMP", "TMPX"]
    assert renaming.label(LabelKind.SECONDARY, "TMP") == "LOC"
    assert renaming.label(TAG, "TMP") == "TMP"


@pytest.mark.parametrize(
    ("kind", "new", "query", "expected"),
    [
        (CATEGORY, "X", "S=S < S-S|SS !$ =S <<S", "X=S < X-S|SS !$ =S <<X"),
        (CATEGORY, "X", "{cat=S|T, edge=S, word=S} < /S/", "{cat=X|T, edge=S, word=S} < /S/"),
        (CATEGORY, "X", "S <... { S ; T }", "X <... { X ; T }"),
        (EDGE, "X", "S < NP-S < {edge!=S} <^S __", "S < NP-X < {edge!=X} <^X __"),
        (TAG, "$.", 'NP < S < "S"', 'NP < "$." < "$."'),
    ],
)
def test_rules_follow(kind, new, query, expected):
    scheme = ProjectScheme(rules=(Rule(query, ""),))
    assert renamed(scheme, renaming_in(scheme, kind, "S", new)).rules[0].query == expected


def test_a_rule_that_cannot_follow_is_named():
    (rule,) = rules_left_behind(PENN, renaming_in(PENN, TAG, "VBG", "GER"))
    assert rule.message == "A VP needs a verb."
