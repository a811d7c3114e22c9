"""The CoNLL tables, Alpino XML, and TIGER-XML in several files."""

import pytest

from annotator.formats import read, read_string
from annotator.formats.provenance import provenance_of
from parsers.trees import SecondaryEdge
from tests.formats import samples
from tests.formats.dialect_samples import shown
from tests.formats.samples import saved, trees_of, with_word, words, written


def test_the_parse_column_gives_trees():
    assert list(map(shown, read_string(samples.CONLL2012))) == [
        "1: (S (NP NNP:Zoë) (VP VBD:rowed<row> (NP -LRB-:( NN:#)) .:.)",
        "2: (INTJ UH:Oh)",
    ]
    assert shown(read_string("Fog NN (S(NP*)\nfell VBD (VP*))\n")[0]) == "1: (S (NP NN:Fog) (VP VBD:fell))"


def test_an_edit_changes_only_the_parse_column(tmp_path):
    first, second = read_string(samples.CONLL2012)
    edited = first.without_phrases([first.words[2].parent])
    assert written(tmp_path, [edited, second], "conll2012") == (
        samples.CONLL2012.replace("   (NP*  ", "   *  ").replace("*))  ", "*)  ", 1),
        [],
    )


def test_what_the_parse_column_cannot_hold_is_reported(tmp_path):
    text, notes = written(
        tmp_path, read_string(samples.PENN)[:1] + read_string(samples.NEGRA)[:1], "conll2012"
    )
    assert [len(tree.words) for tree in read_string(text)] == [9, 5]
    assert {"1 empty element left out", "1 crossing branch resolved by raising"} <= set(notes)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [("(VP*", "VP", 3, "column 6"), ("(VP*", "(VP(X*", 2, "bracket is missing")],
)
def test_a_broken_parse_column(tmp_path, old, new, line, cause):
    damage = []
    assert len(trees_of(tmp_path, samples.CONLL2012.replace(old, new), on_damage=damage.append)) == 1
    assert damage[0].line == line and cause in damage[0].cause


def test_dependency_tables_give_tagged_words():
    assert shown(read_string(samples.CONLL2006)[0]) == "1: NN:Möwen<Möwe>{Nom|Pl} VVFIN:schreien<schreien>"
    [tree] = read_string(samples.CONLL2009)
    assert shown(tree) == "1: NN:Möwen<Möwe>{pl} VVFIN:schreien<schreien>"
    assert {("deprel", "SB"), ("apred1", "A0")} <= set(tree.words[0].attributes)


def test_a_table_of_chunks():
    assert list(map(shown, read_string(samples.CONLL2000))) == [
        "1: (NP DT:The NN:café) (NP NN:today) (VP VBD:shut) .:.",
        "2: (NP #:# CD:3)",
    ]


def test_alpino_has_crossing_branches_and_shared_nodes():
    tree, elided = read_string(samples.ALPINO)
    assert (tree.id, words(tree), tree.comments) == (
        "haven.1",
        ["Dat", "wil", "Zoë", "zien", "."],
        ("nagekeken",),
    )
    [infinitive] = [phrase for phrase in tree.phrases if phrase.category == "inf"]
    assert (tree.positions(infinitive.id), infinitive.edge) == ({0, 3}, "vc")
    assert tree.words[2].secondary == (SecondaryEdge("su", infinitive.id),)
    assert tree.words[1][2:7] == ("ww", tree.words[2].parent, "hd", "willen", "WW(pv,tgw,ev)")
    assert shown(elided) == "2: (conj noun/cnj@1:mist (np/cnj {*-1}))"


def test_an_alpino_file_is_named_by_its_sentence(tmp_path):
    text = '<?xml version="1.0"?>\n<alpino_ds><node cat="top"><node begin="0" word="Ja"/></node></alpino_ds>'
    assert [tree.id for tree in read(saved(tmp_path, text, "haven.7.xml"))] == ["haven.7"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [('index="1" rel="su"/>', 'index="9" rel="su"/>', "index '9'"), ('begin="3"', 'begin="2"', "Two words")],
)
def test_a_broken_alpino_sentence(tmp_path, old, new, cause):
    damage = []
    assert len(trees_of(tmp_path, samples.ALPINO.replace(old, new), on_damage=damage.append)) == 1
    assert damage[0].sentence_id == "haven.1" and cause in damage[0].cause


def sentence(name):
    return f'<s id="{name}"><graph><terminals><t id="t{name}" word="{name}ö"/></terminals></graph></s>\n'


def corpus_with(folder, address):
    body = f'{sentence("a")}<subcorpus name="x" external="{address}"/>\n{sentence("z")}'
    return saved(folder, f'<corpus id="c"><body>\n{body}</body></corpus>\n', "main.xml")


def subcorpus(folder, content, name="part.xml"):
    text = f'<?xml version="1.0" encoding="ISO-8859-1"?>\n<subcorpus name="x">\n{content}</subcorpus>\n'
    return saved(folder, text.encode("latin-1"), name)


def test_subcorpora_in_other_files_are_read_in_their_place(tmp_path):
    (tmp_path / "more parts").mkdir()
    subcorpus(tmp_path / "more parts", sentence("b") + '<subcorpus name="y" external="deep.xml"></subcorpus>')
    subcorpus(tmp_path / "more parts", sentence("c"), "deep.xml")
    trees = list(read(corpus_with(tmp_path, "file:more%20parts/part.xml")))
    assert [words(tree)[0] for tree in trees] == ["aö", "bö", "cö", "zö"]
    assert provenance_of(trees[-1]).line == 4
    assert sorted(tree.id for tree in read(tmp_path)) == ["a", "b", "c", "z"]
    text = written(tmp_path, [with_word(trees[0], 0, tag="X"), *trees[1:]], "tiger")[0]
    assert "external" not in text and read_string(text)[1:] == trees[1:]


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("file:gone.xml", "no such file"),
        ("file:../outside.xml", "in or below"),
        ("other:part.xml", "in or below"),
        ("main.xml", "twice"),
        ("notes.txt", "no TIGER-XML"),
        ("broken.xml", "In broken.xml, line 3: The XML is malformed"),
    ],
)
def test_a_subcorpus_that_cannot_be_read_is_reported(tmp_path, address, cause):
    (folder := tmp_path / "corpus").mkdir()
    subcorpus(tmp_path, sentence("b"), "outside.xml")
    subcorpus(folder, sentence("R&D"), "broken.xml")
    saved(folder, "notes", "notes.txt")
    damage = []
    assert [tree.id for tree in read(corpus_with(folder, address), on_damage=damage.append)] == ["a", "z"]
    assert [each.line for each in damage] == [3] and cause in damage[0].cause
