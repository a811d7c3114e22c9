"""NLTK and treetools read what we write, and real treebanks pass through unharmed."""

from itertools import islice

import nltk
import pytest
from treetools import treeinput
from treetools import trees as treetools_trees

from annotator.formats import read, read_string, write
from parsers.trees import Tree
from tests.formats import samples

TREEBANKS = ["de-pcc/dev.export", "de-squoia/dev.export", "en-masc/dev.mrg", "en-craft/dev.mrg"]


def terminal_counts(path, format):
    """By treetools; for Penn, NLTK must agree."""
    if format == "penn":
        lines = path.read_text("utf-8").splitlines()
        by_nltk = [sum(tag != "-NONE-" for _, tag in nltk.Tree.fromstring(line).pos()) for line in lines]
    reader = {"tiger": treeinput.tigerxml, "penn": treeinput.brackets}.get(format, treeinput.export)
    found = map(treetools_trees.terminals, reader(str(path), "utf-8", quiet=True))
    counts = [sum(word.data["label"] != "-NONE-" for word in sentence) for sentence in found]
    assert format != "penn" or counts == by_nltk
    return counts


@pytest.mark.parametrize("format", ["penn", "negra", "negra3", "tiger"])
def test_peers_read_every_sample(tmp_path, format):
    sources = [samples.DISCBRACKET, samples.TOKENS, samples.CONLLU, samples.TEXT]
    sources += [text for name, text in samples.SAMPLES.items() if name in {"penn", "tiger"} - {format}]
    trees = [tree for text in sources for tree in read_string(text)]
    trees.append(Tree.from_words(["#500", "%%", "#EOS", "one\\", "New York"]))
    write(trees, tmp_path / "out", format)
    assert terminal_counts(tmp_path / "out", format) == [len(tree.words) for tree in trees]


@pytest.mark.parametrize("name", TREEBANKS)
def test_a_real_treebank_comes_back_byte_for_byte_and_through_tiger(treebanks, tmp_path, name):
    source = treebanks / name
    trees, copy = list(read(source)), tmp_path / source.name
    write(trees, copy)
    assert copy.read_bytes() == source.read_bytes()
    trees = trees[:500]
    write(trees, tmp_path / "between.xml")
    assert write(read(tmp_path / "between.xml"), copy).notes == []
    assert [tree.canonical() for tree in read(copy)] == [tree.canonical() for tree in trees]


@pytest.mark.parametrize(
    ("name", "format"), [(TREEBANKS[0], "penn"), (TREEBANKS[0], "tiger"), (TREEBANKS[2], "negra")]
)
def test_peers_read_a_converted_treebank(treebanks, tmp_path, name, format):
    trees = list(islice(read(treebanks / name), 500))
    write(trees, tmp_path / "out", format)
    assert terminal_counts(tmp_path / "out", format) == [len(tree.words) for tree in trees]
