"""A scheme from TOML, from a spreadsheet and from the header of a treebank."""

import tomllib
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from annotator.schemes import Label, LabelKind, ProjectScheme, Rule, SchemeError
from annotator.schemes.files import read_scheme
from annotator.schemes.headers import header_with, scheme_in_header
from annotator.schemes.label_lists import read_list
from annotator.schemes.toml_text import from_toml, shipped, to_toml

TAG, CATEGORY, EDGE = LabelKind.TAG, LabelKind.CATEGORY, LabelKind.EDGE
TEXTS = st.text(st.characters(exclude_categories=["Cs"]), max_size=12)
NAMES = st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=4).filter("--".__ne__)


@settings(max_examples=40, deadline=None)
@given(
    st.dictionaries(NAMES, st.builds(Label, TEXTS, TEXTS, TEXTS, st.just("")), min_size=1),
    TEXTS,
    TEXTS.filter(bool),
)
def test_any_text_survives_toml(tags, query, message):
    scheme = ProjectScheme(query, True, message, {TAG: tags}, {"verbs": list(tags)}, (Rule(query, message),))
    assert from_toml(to_toml(scheme), "") == scheme


@pytest.mark.parametrize("scheme", shipped().values(), ids=shipped())
def test_a_rule_can_be_appended_to_a_written_scheme(scheme):
    text = to_toml(scheme) + '\n[[rules]]\nquery = "NP"\nmessage = "No."\n'
    assert from_toml(text, "").rules == (*scheme.rules, Rule("NP", "No."))
    assert isinstance(tomllib.loads(text)["tags"]["NN"], str)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[tags]\nDET = determiner", "line 2.*quotes"),
        ('[tags]\nA = "a"\nA = "b"', "only once"),
        ('[tag]\nA = "a"', "no field “tag”. Is it tags"),
        ('closed = "yes"', "closed must be true or false"),
        ('[tags]\nA = "a"\nclosed = true', "“closed” must stand at the top"),
        ('[[rules]]\nquery = "A"\nclosed = true', "“closed” must stand at the top"),
        ('[tags]\n"A B" = ""', "has a space"),
        ('[tags]\nA = {descripton = "a"}', "Is it description"),
        ('[tags]\nA = {key = "a"}\nB = {key = "A"}', "A and B cannot both have the key"),
        ('[heads]\nNP = ["N left"]', "must begin with left or right"),
        ('[[rules]]\nmessage = "No."', "Rule 1 has no query"),
        ('[rules]\nquery = "A"', r"\[\[rules\]\]"),
        ('[[rules]]\nquery = "/\\w/"', "single quotes"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(text, cause):
    with pytest.raises(SchemeError, match=f"own.toml: .*{cause}"):
        from_toml(text, "own.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_is_read_as_editors_save_it(tmp_path, encoding):
    text = '[tags]\r\nDET = "déterminant défini"\r\nP = "préposition"\r\n'
    (tmp_path / "own.toml").write_bytes(text.encode(encoding))
    assert read_scheme(tmp_path / "own.toml").table(TAG)["P"] == Label("préposition")


@pytest.mark.parametrize(
    "text",
    [
        "DET\tarticle, or the like\nP\tpreposition\n",
        "\ufeffTag\tDescription\r\nDET\u00a0\t article, or the like\t\r\n\t\t\r\nP\tpreposition\r\n",
        "Count\tMeaning\tLabel\n7\tarticle, or the like\tDET\n3\tpreposition\tP",
        'DET\t"article,\nor the like"\nP\tpreposition',
        'name,description\nDET,"article, or the like"\nP,preposition',
        "Étiquette;Description\nDET;article, or the like\nP;preposition",
        "Tag\tSens\nDET\tarticle, or the like\nP\tpreposition",
        "1\tDET\tarticle, or the like\n2\tP\tpreposition",
        "DET article, or the like\n\nP   preposition",
        "Tags:\nDET: article, or the like\nP - preposition",
    ],
)
def test_a_list_is_read_as_people_keep_it(text):
    assert read_list(text, TAG) == {TAG: {"DET": Label("article, or the like"), "P": Label("preposition")}}


def test_marks_and_words_like_headings_are_labels():
    rows = (
        'POS\tpossessive\nSYM\tsymbol\n,\tcomma\n"\tquote\n;\tsemicolon\nDEF\tdefinition\nCAT\t\n""""\tquote'
    )
    assert list(read_list(rows, TAG)[TAG]) == ["POS", "SYM", ",", '"', ";", "DEF", "CAT"]
    assert list(read_list("n\tnoun\nex\texample\npos\t\ncat\t", TAG)[TAG]) == ["n", "ex", "pos", "cat"]
    assert list(read_list("DET, NC, P+D", TAG)[TAG]) == ["DET", "NC", "P+D"]


def test_one_list_may_hold_several_kinds():
    expected = {TAG: {"N": Label("noun", "chat", key="n")}, CATEGORY: {"NP": Label()}}
    assert (
        read_list("kind\tname\tdescription\texample\tkey\ntag\tN\tnoun\tchat\tn\ncategory\tNP", EDGE)
        == expected
    )
    assert read_list("N\tnoun\tchat\t\tn\nCategories\nNP", TAG) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [("A\tone\nA\ttwo", "Row 2.*already"), ("A\tone\nB C\ttwo", "Row 2.*space"), ("\tone", "needs a name")],
)
def test_a_faulty_row_is_named(text, cause):
    with pytest.raises(SchemeError, match=cause):
        read_list(text, TAG)


@pytest.mark.parametrize(
    ("format", "header", "kept"),
    [
        (
            "negra",
            "#FORMAT 4\r\n#BOT ORIGIN\r\n0 a\r\n#EOT ORIGIN\r\n#BOT WORDTAG\r\n1 OLD Y\r\n#EOT WORDTAG\r\n",
            "0 a",
        ),
        ("negra", "", ""),
        ("tiger", '<corpus id="c">\n<body>\n', "<body>"),
        ("tiger", "<corpus><head><meta><name>N</name></meta></head><body>", "<name>N</name>"),
        (
            "tiger",
            "<corpus><head><annotation><feature domain='T' name='pos'><value name='OLD'/></feature>"
            '<feature name="case" domain="T"/><edgelabel/></annotation></head><body>',
            '<feature name="case" domain="T"/>',
        ),
    ],
)
def test_a_header_carries_the_labels_and_keeps_the_rest(format, header, kept):
    labels = {TAG: {'<&">': Label("Y or <N> & co"), "N": Label("noun")}, EDGE: {"HD": Label()}}
    usage = {kind: Counter() for kind in LabelKind} | {TAG: Counter(["N", "V"])}
    written = header_with(ProjectScheme(labels=labels), lambda: usage, format, header)
    assert kept in written and "OLD" not in written
    assert ("\r\n" in header) == ("\n" not in written.replace("\r\n", ""))
    assert scheme_in_header(format, written).labels == labels | {TAG: labels[TAG] | {"V": Label()}}
    assert header_with(ProjectScheme(labels=labels), lambda: usage, format, written) == written


def test_a_header_without_sentences_is_a_scheme(tmp_path):
    rows = "-1 UNKNOWN N unknown\n0 -- N none\n1 NC Y common noun %% remark\n2 PONCT N mark"
    (tmp_path / "tags.export").write_text(f"#FORMAT 3\n#BOT WORDTAG\n{rows}\n#EOT WORDTAG\n")
    scheme = read_scheme(tmp_path / "tags.export")
    assert scheme.labels == {TAG: {"NC": Label("common noun"), "PONCT": Label("mark")}}
    assert scheme.structure["punctuation"] == ["PONCT"]
