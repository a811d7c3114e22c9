"""Nothing is dropped in a file's own format, and what another format cannot hold is counted."""

import difflib
import os
from dataclasses import replace

import pytest
from lxml import etree

from annotator.formats import read, read_string, write
from annotator.formats.errors import FormatError
from parsers.trees import Phrase, Tree
from tests.formats import samples
from tests.formats.samples import WRITABLE_SAMPLES, saved, trees_of, with_word, words, written


def changed_lines(old, new):
    return [line for line in difflib.ndiff(old.splitlines(), new.splitlines()) if line[0] in "+-"]


def grouped(tree, *positions):
    """With a new phrase NEW over these sibling words."""
    chosen = [tree.words[position] for position in positions]
    phrase = Phrase(tree.next_id, "NEW", chosen[0].parent)
    return tree.with_nodes(phrase, *(word._replace(parent=phrase.id) for word in chosen))


@pytest.mark.parametrize("format", WRITABLE_SAMPLES)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_correcting_a_word_changes_one_line(tmp_path, format, newline):
    text = WRITABLE_SAMPLES[format].replace("\n", newline)
    trees = trees_of(tmp_path, text)
    index = next(index for index, tree in enumerate(trees) if tree.words)
    old = trees[index].words[0].text
    trees[index] = with_word(trees[index], 0, text="q" * len(old))
    assert written(tmp_path, trees, format) == (text.replace(old, "q" * len(old), 1), [])


@pytest.mark.parametrize("format", ["penn", "psd", "negra", "negra3", "tiger", "discbracket"])
def test_a_new_phrase_changes_only_its_sentence(tmp_path, format):
    text = WRITABLE_SAMPLES[format]
    trees = read_string(text)
    for index, tree in enumerate(trees):
        if tree.words:
            edited = [*trees[:index], grouped(tree, 0), *trees[index + 1 :]]
            result, notes = written(tmp_path, edited, format)
            before, after = text.split(tree.source.text)
            assert result.startswith(before) and result.endswith(after) and not notes
            assert [tree.canonical() for tree in read_string(result)] == [tree.canonical() for tree in edited]


def test_an_edited_tiger_sentence_keeps_what_the_tree_does_not_hold(tmp_path):
    first, second = read_string(samples.TIGER)
    result, _ = written(tmp_path, [grouped(first, 0), second], "tiger")
    assert (
        'sure="no"' in result
        and '<frame name="Noise"/>' in result
        and "VROOT" not in result.split("Abend")[0]
    )


def test_an_edited_indented_tree_stays_indented_with_tabs(tmp_path):
    first, *rest = read_string(samples.PENN)
    result, _ = written(tmp_path, [grouped(first, 2), *rest], "penn")
    assert "     (VP (NEW (VBD was))\n\t (VP (VBN moored)\n\t     (NP (-NONE- *-1))\n" in result


@pytest.mark.parametrize("format", WRITABLE_SAMPLES)
def test_any_choice_and_order_of_sentences_is_a_sound_file(tmp_path, format):
    trees = trees_of(tmp_path, WRITABLE_SAMPLES[format].rstrip())
    for chosen in (trees[:1], trees[1:], trees[::-1]):
        result, _ = written(tmp_path, chosen, format)
        assert [str(tree) for tree in read_string(result, format)] == [str(tree) for tree in chosen]
        if format == "tiger":
            assert etree.fromstring(result.encode()).findtext(".//name") == "Hafen & Meer"
        if format == "negra":
            assert result.startswith("%% Hafenkorpus\n#FORMAT 4\n#BOT ORIGIN")


@pytest.mark.parametrize("format", ["penn", "psd", "negra", "negra3", "discbracket"])
def test_through_tiger_and_back_gives_the_same_trees(tmp_path, format):
    trees = read_string(WRITABLE_SAMPLES[format])
    as_tiger = read_string(written(tmp_path, trees, "tiger")[0])
    back = read_string(written(tmp_path, as_tiger, "penn" if format == "psd" else format)[0])
    assert [tree.canonical() for tree in back] == [tree.canonical() for tree in trees]


def test_wrappers_and_odd_labels_survive_tiger_to_the_letter(tmp_path):
    text = "(TOP (S-TTL-3-FRM (NP-SBJ=1-2 (CD 10\u00a0000))))\n(NP (NN rain))\n( (NP (NN sun)))\n"
    assert written(tmp_path, read_string(written(tmp_path, read_string(text), "tiger")[0]), "penn") == (
        text,
        [],
    )


@pytest.mark.parametrize("format", ["negra", "tiger"])
def test_files_joined_into_one_get_distinct_ids_and_one_header(tmp_path, format):
    text = WRITABLE_SAMPLES[format]
    result, notes = written(tmp_path, read_string(text) + read_string(text), format)
    assert len({tree.id for tree in read_string(result)}) == 4
    assert result.count("#FORMAT" if format == "negra" else "<corpus") == 1
    assert any(note.startswith("2 sentence ids replaced") for note in notes)
    if format == "tiger":
        ids = etree.fromstring(result.encode()).xpath("//@id")
        assert len(ids) == len(set(ids))


def test_a_header_that_breaks_the_schema_is_mended(tmp_path):
    text = samples.TIGER.replace(' id="hafen"', "").replace("<meta>", "<meta><format>3</format>\n")
    result, [note] = written(tmp_path, read_string(text), "tiger")
    assert '<corpus id="corpus" ' in result and "</name>\n<format>3</format></meta>" in result
    assert "header was mended" in note


def test_crossing_branches_are_raised_with_traces(tmp_path):
    [tree] = read_string(
        "(ROOT (S (VP-OC (PP-MO (APPR-AC 0=Am) (NN-NK 1=Kai)) (VVPP-HD 5=gewartet))"
        " (VAFIN-HD 2=hat) (PPER-SB 4=er)) ($, 3=,) ($. 6=.))"
    )
    assert written(tmp_path, [tree], "penn") == (
        "( (S (PP-MO-1 (APPR-AC Am) (NN-NK Kai)) (VAFIN-HD hat) ($, ,) (PPER-SB er)"
        " (VP-OC (PP-MO (-NONE- *T*-1)) (VVPP-HD gewartet))) ($. .))\n",
        [
            "1 crossing branch resolved by raising, with a co-indexed trace",
            "1 punctuation mark moved from the root into the surrounding phrase",
        ],
    )


def test_what_penn_cannot_hold_is_counted(tmp_path):
    assert written(tmp_path, read_string(samples.NEGRA), "penn")[1][2:] == [
        "1 secondary edge left out",
        "5 lemmas left out",
        "2 morphology fields left out",
        "3 comments left out",
        "2 sentence ids left out",
        "1 editor, date and origin stamp left out",
        "1 header or remark between sentences left out",
    ]


@pytest.mark.parametrize("format", ["penn", "negra", "discbracket", "tokens", "tagged"])
def test_spaces_in_a_word_become_underscores(tmp_path, format):
    result, notes = written(tmp_path, [Tree.from_words(["Bad Ems", "liegt"], ["NE", "VVFIN"])], format)
    assert words(read_string(result, format)[0]) == ["Bad_Ems", "liegt"]
    assert "1 word or label with spaces written with _ for each space" in notes


def test_over_500_words_in_negra(tmp_path):
    tree = grouped(Tree.from_words(["la"] * 600, id="1"), 0, 599)
    result, [note] = written(tmp_path, [tree], "negra")
    assert "#1000\t" in result and note.startswith("1 sentence of 500 or more words")
    assert read_string(result)[0].canonical() == tree.canonical()


def test_the_ending_chooses_the_format_and_keeps_negra_3(tmp_path):
    write(read_string(samples.NEGRA3), tmp_path / "a.export")
    write(read_string(samples.PENN), tmp_path / "b.export")
    assert (tmp_path / "a.export").read_text("utf-8") == samples.NEGRA3
    assert (
        (tmp_path / "b.export")
        .read_text("utf-8")
        .startswith("#FORMAT 4\n#BOS 1 0 0 0\nThe\t--\tDT\t--\t--\t500\n")
    )
    with pytest.raises(FormatError, match="--to"):
        write([], tmp_path / "c.doc")


def test_a_failed_export_leaves_the_old_file_and_no_scraps(tmp_path, monkeypatch):
    path = saved(tmp_path, "(N old)\n", "out.mrg")

    def interrupted():
        yield from read_string(samples.PENN) * 500
        assert path.read_text() == "(N old)\n"
        raise KeyboardInterrupt

    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    with pytest.raises(KeyboardInterrupt):
        write(interrupted(), path)
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(FormatError, match=r"out\.mrg: Cannot write: No space left"):
        write(read_string(samples.PENN), path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "(N old)\n")


def test_a_file_can_be_rewritten_while_it_is_read(tmp_path):
    path = saved(tmp_path, samples.NEGRA3, "a.export")
    write((replace(tree, comments=("seen",)) for tree in read(path)), path)
    assert changed_lines(samples.NEGRA3, path.read_text("utf-8"))[:2] == ["- #BOS 1", "+ #BOS 1 %% seen"]
