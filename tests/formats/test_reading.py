"""What each format's text means."""

import gzip

import pytest

from annotator.formats import read, read_string
from annotator.formats.errors import FormatError
from annotator.formats.provenance import provenance_of
from parsers.trees import ROOT, SecondaryEdge
from tests.formats import samples
from tests.formats.samples import saved, trees_of, words


@pytest.mark.parametrize("format", samples.SAMPLES)
def test_the_format_is_recognised_whatever_the_ending(tmp_path, format):
    trees = list(read(saved(tmp_path, samples.SAMPLES[format], "a café.xml.txt")))
    assert provenance_of(trees[0]).document.format == format
    for tree in trees:
        tree.validate()


def test_penn_labels_are_taken_apart():
    ferry, waved, weather, rain = read_string(samples.PENN)
    assert words(ferry) == ["The", "ferry", "was", "moored", "at", "pier", "#", "3", "."]
    assert [(word.text, word.coindex) for word in ferry.terminals if word.empty] == [("*", 1)]
    labels = [(p.category, p.edge, p.coindex, p.gap_index) for p in ferry.phrases + waved.phrases if p.edge]
    assert labels == [
        ("NP", "SBJ", 1, None),
        ("PP", "LOC", None, 2),
        ("S", "TTL-FRM", 3, None),
        ("NP", "SBJ", 2, 1),
    ]
    assert [(word.text, word.tag) for word in waved.words[2:]] == [
        ("(", "-LRB-"),
        (":-)", "SYM"),
        (")", "-RRB-"),
    ]
    assert [top.label for top in weather.children()] == ["NP"]
    assert [top.label for top in rain.children()] == ["INTJ", ",", "S"]


@pytest.mark.parametrize(
    "text",
    [
        "(S (NP (PRP We)) (VP (VBD left)))\n(S (NP (PRP It)) (VP (VBD rained)))",
        "(S (NP (PRP We)) (VP (VBD left))) (S (NP (PRP It)) (VP (VBD rained)))",
        "(S (NP (PRP We))\n(VP\n(VBD left)))\n(S\n(NP (PRP It))\n(VP (VBD rained)))",
        "(S (NP (PRP We))\r\n\r\n  (VP (VBD left)))\r\n\r\n(S (NP (PRP It))\r\n\r\n  (VP (VBD\r\nrained)))",
        "(S (NP (PRP We)) (VP (VBD left)))\n  (S (NP (PRP It)) (VP (VBD rained)))  \n\x1a",
        "Title (1)\n(S(NP(PRP We))(VP(VBD\tleft )))\t# a remark (\n"
        "% another\n( S (NP (PRP It)) (VP (VBD rained)) )",
    ],
)
def test_any_layout_of_brackets_gives_the_same_trees(text):
    assert [str(tree) for tree in read_string(text)] == [
        "(S (NP (PRP 0=We)) (VP (VBD 1=left)))",
        "(S (NP (PRP 0=It)) (VP (VBD 1=rained)))",
    ]


def test_negra_rows_comments_and_ids():
    first, second = read_string(samples.NEGRA)
    assert (first.id, first.comments) == ("12", ("zweimal geprüft", "Partikel?"))
    assert first.positions(500) == {0, 3}
    assert first.words[2][5:7] == ("Jörg", "Nom.Sg")
    assert first.words[2].secondary == (SecondaryEdge("SB", 500),)
    assert first.words[3].comment == "oder ADJD"
    assert (second.id, words(second)) == ("hafen/13", ["Größe", "(", "#4", ")"])


def test_negra_rows_copied_from_a_web_page():
    assert read_string(samples.NEGRA3.replace("  ", "\u00a0\u00a0")) == read_string(samples.NEGRA3)


def test_negra_words_that_look_like_phrases_or_have_spaces():
    rows = [
        "#500\tXY\t--\tNK\t500",
        "#999\tXY\t--\tNK\t500",
        "Bad Ems\tNE\t--\tNK\t500",
        "#500\tNP\t--\t--\t0",
    ]
    [tree] = read_string("\n".join(["#BOS 1", *rows, "#EOS 1"]))
    assert words(tree) == ["#500", "#999", "Bad Ems"]
    assert tree.positions(500) == {0, 1, 2}


def test_tiger_attributes_secondary_edges_and_wrapper():
    first, second = read_string(samples.TIGER)
    assert (first.id, first.comments, first.attributes) == ("s1", ("geprüft",), (("speaker", "A"),))
    assert str(first) == "(ROOT (S (NN-SB 0=Möwen) (VVFIN-HD 1=schreien)) ($[ 2=<))"
    assert first.words[0].attributes == (("{urn:example}stress", "high"),)
    assert first.words[1].secondary == (SecondaryEdge("HD", 500),)
    assert second.phrases == ()


def test_tiger_on_one_line_longer_than_a_block(tmp_path):
    sentence = '<s id="s{0}"><graph><terminals><t id="t{0}" word="a&gt;b"/></terminals></graph></s>'
    text = f"<corpus><body>{''.join(map(sentence.format, range(3000)))}</body></corpus>"
    assert [tree.id for tree in trees_of(tmp_path, text)] == [f"s{number}" for number in range(3000)]


def test_tiger_knows_its_own_entities_but_opens_no_other_file(tmp_path):
    secret = saved(tmp_path, "secret", "secret.txt")
    doctype = f'<!DOCTYPE corpus [<!ENTITY oe "ö"><!ENTITY leak SYSTEM "{secret.as_uri()}">]>\n<corpus'
    text = samples.TIGER.replace("<corpus", doctype).replace("Möwen", "M&oe;wen")
    damage = []
    trees = trees_of(tmp_path, text.replace('<s id="s2">', '<s id="s2">&leak;'), on_damage=damage.append)
    assert [words(tree)[0] for tree in trees] == ["Möwen"]
    assert "leak" in damage[0].cause and "secret" not in damage[0].cause


def test_corpussearch_ids_code_and_empty_elements():
    page, said, wind = read_string(samples.PSD)
    assert (page.words, page.terminals[0].text) == ((), "<P_1>")
    assert (said.id, wind.id, said.comments) == ("HARBOUR,1.1", "HARBOUR,1.2", ("a smiley :) in a comment",))
    assert [(word.text, word.tag) for word in said.words] == [
        ("sægde", "VBD"),
        ("0", "NUM"),
        ("scip", "N-N"),
        (".", "."),
    ]
    trace = next(word for word in said.terminals if word.text == "*T*")
    assert (trace.empty, trace.coindex, said.nodes[trace.parent][1:4:2]) == (True, 1, ("NP", "OB1"))


def test_discbracket_positions_and_comment():
    first, second = read_string(samples.DISCBRACKET)
    assert (words(first), first.words[4].tag) == (["Dafür", "hat", "Jörg", "gespart", "("], "$(")
    assert (first.comments, first.words[4].parent) == (("so :)",), ROOT)
    assert [(word.text, word.empty) for word in second.terminals] == [("a=b", False), ("*U*", True)]


def test_discbracket_with_the_words_after_the_tree():
    [tree] = read_string("(VROOT(S(VP(ADV 1)(VVPP 3))(VAFIN 2)))\tSo wird gespart\n")
    assert str(tree) == "(S (VP (ADV 0=So) (VVPP 2=gespart)) (VAFIN 1=wird))"


def test_plain_formats():
    assert [words(tree) for tree in read_string(samples.TOKENS)] == [
        ["The", "café(s)", "at", "pier", "#3", ":-)"],
        ["#boats", "are", "late", "."],
    ]
    first, second = read_string(samples.TAGGED)
    assert first.words[2][1:3] == ("1/2", "CD")
    assert [word[1:3] for word in second.words] == [("Yes", "UH"), ("/", "SYM"), ("no", "")]


def test_no_break_spaces_separate_only_where_there_are_no_others():
    trees = read_string("about 10\u00a0000 boats\nall\u00a0are\u00a0late", "tokens")
    assert [words(tree) for tree in trees] == [["about", "10\u00a0000", "boats"], ["all", "are", "late"]]


def test_a_table_with_tags_in_small_letters_is_one_word_a_line():
    [tree] = read_string("De\tlid\nboot\tn\nis\tww\nal\tbw\nweg\tbw\n.\tlet\n")
    assert tree.words[1][1:3] == ("boot", "n")


def test_conllu_gives_tagged_words():
    first, _ = read_string(samples.CONLLU)
    assert (first.id, str(first)) == ("hafen-1", "(ROOT (APPR 0=An) (ART 1=dem) (NOUN 2=Kai))")
    assert (first.words[1].lemma, first.words[1].morphology) == ("der", "Case=Dat")
    assert ("deprel", "det") in first.words[1].attributes


@pytest.mark.parametrize(
    "text",
    [
        "We\nleft\n.\n\nIt\nrained\n",
        "We\nleft\n.\nIt\nrained\n",
        "We\nleft\n.\n\u00a0\u00a0\nIt\nrained\n",
        "<s>\nWe\nleft\n.\n</s>\n<s>\nIt\nrained\n</s>",
    ],
)
def test_one_word_a_line(text):
    assert [words(tree) for tree in read_string(text)] == [["We", "left", "."], ["It", "rained"]]


def test_a_folder_is_read_in_natural_order_without_its_clutter(tmp_path):
    (tmp_path / "part").mkdir()
    saved(tmp_path, "(NP (CD 10))", "doc10.mrg")
    saved(tmp_path, gzip.compress(b"(NP (CD 2))"), "doc2.mrg.gz")
    saved(tmp_path, samples.NEGRA3, "part/b.export")
    for clutter in ("README.md", ".DS_Store", "Thumbs.db", "doc2.mrg~", "old.treebank"):
        saved(tmp_path, "no corpus", clutter)
    assert [words(tree)[0] for tree in read(tmp_path)] == ["2", "10", "Möwen", "Süß"]


def test_an_unreadable_file_does_not_stop_its_folder(tmp_path):
    saved(tmp_path, b"%PDF-1.7", "a.pdf")
    saved(tmp_path, samples.NEGRA3, "b.export")
    damage = []
    assert len(list(read(tmp_path, on_damage=damage.append))) == 2
    assert "a.pdf" in str(damage[0]) and "PDF" in damage[0].cause


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (bytes(range(256)) * 4, "not a text file"),
        (b"PK\x03\x04", "ZIP"),
        ("<?xml version='1.0'?><TEI/>", "not TIGER"),
    ],
)
def test_foreign_files_are_named_as_such(tmp_path, content, cause):
    with pytest.raises(FormatError, match=f"corpus: .*{cause}"):
        trees_of(tmp_path, content)
