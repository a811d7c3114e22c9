"""Every writer with its reader on awkward trees, and every reader on mutated files."""

import io
from contextlib import suppress
from dataclasses import replace

import nltk
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lxml import etree

from annotator.formats import read, read_string
from annotator.formats.brackets.raising import is_continuous, make_continuous
from annotator.formats.errors import FormatError
from annotator.formats.losses import Loss, Losses
from annotator.formats.provenance import provenance_of
from annotator.formats.registry import WRITABLE, format_named, nearest_writable
from annotator.formats.tiger import writer as tiger
from annotator.formats.writing import WriteOptions, write_stream
from parsers.trees import ROOT, Phrase, SecondaryEdge, Tree, Word
from tests.formats.dialect_samples import DIALECTS
from tests.formats.samples import SAMPLES, saved, words

seeded = settings(
    derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)

AWKWARD = (
    *("#", "#4", "#500", "#501", "#BOS", "#EOS", "%%", "%%x", "50%%", "\\", "\\#500", "a\\", "--", "-", "_"),
    *(
        "(",
        ")",
        ":-)",
        "file(s)",
        "[",
        "{",
        "0=a",
        "=",
        "a/b",
        "/",
        "//",
        "/*",
        "<b>",
        "R&D",
        "]]>",
        '"',
        "'",
    ),
    *("ä", "שלום", "日本", "😀", "e\u0301", "1", "ROOT", "-NONE-", "*T*x", "-->", "?>"),
)
texts = st.sampled_from(AWKWARD) | st.text("ab#%()\\/<&=-.", min_size=1, max_size=4)
tags = st.sampled_from(["NN", "$(", "$,", "-LRB-", "PRP$", "#", ".", "''", ""])
categories = st.sampled_from(["S", "NP", "VP", "X+Y", ""])
edges = st.sampled_from(["", "", "HD", "SBJ-TMP", "-"])
indices = st.none() | st.integers(1, 12)
notes = st.sampled_from(["", "", "why -- not?", "a %% b", "<x> ?>", ":)"])


@st.composite
def trees(draw, rich=True, crossing=True, word_texts=texts):
    """With `rich`: lemmas, comments and secondary edges, which only some formats hold."""
    nodes = {}
    for number in range(1, draw(st.integers(1, 7)) + 1):
        if number > 1 and draw(st.integers(0, 5)) == 0:
            nodes[number] = Word(number, "*T*", "-NONE-", empty=True, coindex=draw(indices))
        else:
            nodes[number] = Word(number, draw(word_texts), draw(tags), edge=draw(edges))
    tops = list(nodes)
    for number in range(100, 100 + draw(st.integers(0, 5))):
        first = draw(st.integers(0, len(tops) - 1))
        children = tops[
            first : draw(st.integers(first + 1, len(tops))) : draw(st.integers(1, 2)) if crossing else 1
        ]
        nodes[number] = Phrase(
            number, draw(categories), ROOT, draw(edges), "", "", draw(indices), draw(indices)
        )
        nodes |= {child: nodes[child]._replace(parent=number) for child in children}
        tops = [number if top == children[0] else top for top in tops if top not in children[1:]]
    for number in nodes if rich else ():
        secondary = tuple(
            SecondaryEdge("SB", p) for p in draw(st.sets(st.sampled_from(list(nodes)), max_size=1))
        )
        lemma = draw(st.just("") | texts.filter(lambda text: text != "--"))
        nodes[number] = nodes[number]._replace(lemma=lemma, comment=draw(notes), secondary=secondary)
    terminals = tuple(node for node in nodes.values() if isinstance(node, Word))
    phrases = tuple(node for node in nodes.values() if isinstance(node, Phrase))
    comments = tuple(draw(st.lists(notes.filter(bool), max_size=2))) if rich else ()
    return Tree(terminals, phrases, "1", comments)


def as_text(entries, format):
    stream = io.BytesIO()
    report = write_stream(entries, stream, format_named(format, True), WriteOptions(encoding="utf-8"))
    return stream.getvalue().decode("utf-8", "replace"), report.losses


def there_and_back(tree, format):
    text, losses = as_text([tree], format)
    [back] = read_string(text, format)
    return back, losses


@pytest.mark.parametrize("format", WRITABLE)
@seeded
@given(trees())
def test_words_come_back_from_every_format(format, tree):
    back, losses = there_and_back(tree, format)
    assert words(back) == words(tree) or losses[Loss.WORD]


@pytest.mark.parametrize("format", WRITABLE)
@seeded
@given(trees(word_texts=st.text(min_size=1, max_size=3)))
def test_any_characters_come_back_or_are_reported(format, tree):
    back, losses = there_and_back(tree, format)
    assert len(back.words) == len(tree.words) or losses[Loss.WORD]
    assert words(back) == words(tree) or losses[Loss.SPACE] or losses[Loss.CONTROL] or losses[Loss.WORD]


@pytest.mark.parametrize("format", ["negra", "tiger"])
@seeded
@given(trees())
def test_the_graph_formats_hold_everything(format, tree):
    assert replace(there_and_back(tree, format)[0], id=tree.id).canonical() == tree.canonical()


@pytest.mark.parametrize(("format", "crossing"), [("penn", False), ("discbracket", True), ("negra3", True)])
@seeded
@given(st.data())
def test_the_others_hold_the_structure(format, crossing, data):
    tree = data.draw(trees(rich=False, crossing=crossing))
    assert there_and_back(tree, format)[0].canonical() == tree.canonical()


@pytest.mark.parametrize("format", ["penn", "psd", "negra", "tiger", "discbracket"])
@settings(seeded, max_examples=30)
@given(trees(), trees())
def test_a_tree_written_over_another_reads_like_one_written_afresh(format, old, new):
    original, _ = there_and_back(old, format)
    fresh, _ = there_and_back(new, format)
    assert there_and_back(replace(fresh, source=original.source), format)[0].canonical() == fresh.canonical()


@seeded
@given(trees(rich=False))
def test_raising_leaves_one_trace_for_each_raised_node(tree):
    losses = Losses()
    raised = make_continuous(tree, losses)
    raised.validate()
    assert is_continuous(raised) and words(raised) == words(tree)
    traces = [word for word in raised.terminals if word.id not in tree.nodes]
    assert len(traces) == losses[Loss.CROSSING]
    assert {trace.coindex for trace in traces} <= {raised.nodes[node].coindex for node in tree.nodes}


@seeded
@given(trees())
def test_nltk_and_an_xml_parser_read_what_we_write(tree):
    leaves = nltk.Tree.fromstring(as_text([tree], "penn")[0]).pos()
    found = [word.replace("-LRB-", "(").replace("-RRB-", ")") for word, tag in leaves if tag != "-NONE-"]
    assert found == words(tree)
    corpus = etree.fromstring(as_text([tree], "tiger")[0].encode())
    assert set(corpus.xpath("//@idref | //@root")) <= set(corpus.xpath("//@id"))


pieces = st.binary(max_size=3) | st.sampled_from(
    [
        b"(",
        b")",
        b"\n",
        b"\t",
        b" ",
        b"#",
        b"500",
        b"<",
        b">",
        b'"',
        b"&",
        b"/*",
        b"%%",
        b"=",
        b"#BOS",
        b"<s>",
        b"\\",
        b"[",
        b"]",
        b"*",
        b"-",
        b"/",
        b"\xc2\xa0",
    ]
)
mutations = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 30), pieces), min_size=1, max_size=4)


@pytest.mark.parametrize("format", SAMPLES)
@settings(seeded, max_examples=100)
@given(mutations, st.booleans())
def test_a_mutated_file_gives_trees_or_a_clear_error(tmp_path, format, mutations, name_format):
    check_mutated(tmp_path, SAMPLES[format], mutations, format if name_format else None)


@settings(seeded, max_examples=250)
@given(st.sampled_from(list(DIALECTS.values())), st.sampled_from(list(DIALECTS.values())), mutations)
def test_a_mutated_dialect_gives_trees_or_a_clear_error_whichever_is_named(
    tmp_path, sample, other, mutations
):
    for format in (None, sample.format, other.format):
        check_mutated(tmp_path, sample.text, mutations, format)


@settings(seeded, max_examples=150)
@given(st.sampled_from(sorted({sample.format for sample in DIALECTS.values()})), trees())
def test_words_come_back_from_every_dialect(format, tree):
    text, losses = as_text([tree], format)
    back = read_string(text, format)
    assert len(back) == 1 or losses[Loss.SPLIT]
    read_words = [word for part in back for word in part.words]
    assert [word.text for word in read_words] == words(tree) or losses[Loss.WORD]
    if not losses[Loss.WORD] and not losses[Loss.LABEL]:
        assert [word.tag for word in read_words] == [word.tag for word in tree.words]


def check_mutated(folder, text, mutations, format):
    content = text.encode()
    for where, length, piece in mutations:
        start = int(where * len(content))
        content = content[:start] + piece + content[start + length :]
    damage, sound = [], []
    with suppress(FormatError):
        sound += read(saved(folder, content), format, on_damage=damage.append)
    assert all(each.line >= 1 and each.cause for each in damage)
    for tree in sound:
        tree.validate()
    own = [nearest_writable(provenance_of(tree).document.format) for tree in sound[:1]]
    for target in {"penn", "negra", "tiger", *own}:
        edited = [replace(tree, comments=("edited",)) for tree in sound]
        assert as_text(edited, target)[0] or not sound


@seeded
@given(
    trees(word_texts=texts | st.sampled_from(["a\tb\r\n", "\x01", "<graph/>"])),
    st.sampled_from(["1", "a b"]),
    notes,
)
def test_the_quick_tiger_writer_gives_what_the_general_one_does(tree, name, comment):
    tree, quick, general = replace(tree, id=name, comments=(comment,) if comment else ()), Losses(), Losses()
    assert tiger.render(tree, None, quick) == tiger._patched(tree, None, general)
    assert quick == general
