"""A broken sentence is reported with its place and cause, and the others are read."""

import gzip
import tracemalloc

import pytest

from annotator.formats import read
from annotator.formats.errors import DamageError, FormatError
from annotator.formats.limits import MAX_BROKEN, MAX_DEPTH, MAX_FILLER, MAX_LINE, MAX_LINES, MAX_WORDS
from tests.formats.samples import SAMPLES, saved, trees_of, words, written


def sound_and_broken(folder, content, **options):
    damage = []
    trees = trees_of(folder, content, on_damage=damage.append, **options)
    return [tree.terminals[0].text for tree in trees], damage


@pytest.mark.parametrize(
    ("broken", "line", "cause"),
    [
        ("( (S (NP (NN b))\n     (VP (VB c)))", 2, "1 closing bracket is missing"),
        ("(S (NP (NN b)) (VP (VB c))", 2, "1 closing bracket is missing"),
        ("(S (NP (NN b)))\n   (VP (VB c))\n   (. .))", 2, "too many"),
        ("( (S (NN b))))", 2, "too many"),
        ("( (S (NN b)\n     (NP-SBJ -NONE- *-1)))", 3, "'-NONE-' has no bracket"),
        ("( (S (NN b)\n\n     (NP )))", 4, "'(NP)' has no word"),
        ("S (NP (NN b)))", 2, "too many"),
        ("stray words", 2, "outside any tree"),
        ("( )", 2, "no words"),
    ],
)
def test_brackets(tmp_path, broken, line, cause):
    sound, [damage] = sound_and_broken(tmp_path, f"(S (NN a))\n{broken}\n( (S (NN z)))\n")
    assert sound == ["a", "z"]
    assert (damage.line, damage.sentence_id, damage.source.text) == (line, "2", broken)
    assert cause in damage.cause


def test_a_missing_and_a_surplus_bracket_do_not_merge_sentences(tmp_path):
    sound, damage = sound_and_broken(tmp_path, "(S (NP (NN a))\n(S (NN b))\n(S (NN c)))\n(S (NN d))")
    assert (sound, [each.line for each in damage]) == (["b", "d"], [1, 3])


def negra(number, *rows, end=True):
    return "\n".join([f"#BOS {number}", *rows, *[f"#EOS {number}"] * end, ""])


@pytest.mark.parametrize(
    ("broken", "line", "cause"),
    [
        (negra(7, "b N -- -- 500", "#500 S -- -- 501", "#501 VP -- -- 500"), 6, "cycle: #500 → #501 → #500"),
        (negra(7, "b N -- -- 0", "c N -- -- 505"), 6, "no phrase #505"),
        (negra(7, "b N -- -- 0 SB 505"), 5, "no phrase #505"),
        (negra(7, "b N -- -- 0", "#500 S -- -- 0"), 6, "#500 has no children"),
        (negra(7, "b N -- -- 500", "#500 S -- -- 0", "#500 S -- -- 0"), 6, "Two phrases"),
        (negra(7, "b N 0"), 5, "has 3 columns"),
        (negra(7, "b b N -- -- 0", "c c N -- 0", "d d N -- -- 0"), 6, "has 5 columns"),
        (negra(7, "b N -- -- 0").replace("#EOS 7", "#EOS 8"), 4, "ends with '#EOS 8'"),
        (negra(7, "b N -- -- top"), 5, "'top' where the number"),
        (negra(7, "b N -- -- 0", end=False), 4, "no #EOS"),
    ],
)
def test_negra(tmp_path, broken, line, cause):
    sound, [damage] = sound_and_broken(tmp_path, negra(1, "a N -- -- 0") + broken + negra(9, "z N -- -- 0"))
    assert (sound, damage.line, damage.sentence_id) == (["a", "z"], line, "7")
    assert cause in damage.cause


def tiger(name, word, phrases="", end="</s>"):
    terminals = f'<terminals><t id="t" word="{word}"/></terminals>'
    return f'<s id="{name}"><graph>\n{terminals}\n<nonterminals>{phrases}</nonterminals></graph>{end}\n'


@pytest.mark.parametrize(
    ("broken", "line", "cause"),
    [
        (tiger("s7", "R&D"), 6, "malformed"),
        (tiger("s7", "b", end=""), 7, "malformed"),
        (tiger("s7", "b", '<nt id="n"><edge idref="gone"/></nt>'), 7, "'gone'"),
        (tiger("s7", "b", '<nt id="n"><edge idref="n"/></nt>'), 7, "cycle"),
        (tiger("s7", "b", '<nt id="t"/>'), 7, "Two nodes"),
    ],
)
def test_tiger(tmp_path, broken, line, cause):
    content = f"<corpus><body>\n{tiger('s1', 'a')}{broken}{tiger('s9', 'z')}</body></corpus>"
    sound, [damage] = sound_and_broken(tmp_path, content)
    assert (sound, damage.line, damage.sentence_id) == (["a", "z"], line, "s7")
    assert cause in damage.cause


def test_xml_that_was_cut_short_is_reported_and_written_whole(tmp_path):
    damage = []
    trees = trees_of(
        tmp_path, f'<corpus><body><subcorpus name="a">\n{tiger("s1", "a")}', on_damage=damage.append
    )
    assert "cut short" in damage[0].cause
    assert written(tmp_path, trees, "tiger")[0].endswith("</s>\n</subcorpus>\n</body>\n</corpus>\n")


def test_a_truncated_archive_gives_what_it_has(tmp_path):
    content = gzip.compress("".join(f"(N w{number})\n" for number in range(20_000)).encode())
    sound, [damage] = sound_and_broken(tmp_path, content[: len(content) // 2])
    assert sound[:2] == ["w0", "w1"] and len(sound) > 1000
    assert "cut short" in damage.cause


def test_without_a_handler_the_error_comes_after_the_sound_sentences(tmp_path):
    trees = read(saved(tmp_path, "(S (NN a)\n( (S (NN z)))"))
    assert words(next(trees)) == ["z"]
    with pytest.raises(DamageError, match="corpus, line 1, sentence 1: 1 closing bracket"):
        next(trees)


def test_the_wrong_format_is_not_an_empty_corpus(tmp_path):
    sound, [damage] = sound_and_broken(tmp_path, "Just some words .\n", format="negra")
    assert not sound and "--from" in damage.cause


@pytest.mark.parametrize(
    "format", ["penn", "penn:lemma", "psd", "negra", "tiger", "discbracket", "conll2012", "chunked"]
)
def test_the_deepest_tree_allowed_goes_through_every_format(tmp_path, format):
    [tree] = trees_of(tmp_path, "( " + "(X " * MAX_DEPTH + "(N a)" + ")" * (MAX_DEPTH + 1))
    [back] = trees_of(tmp_path, written(tmp_path, [tree], format)[0])
    assert str(back) == str(tree) and len(back.phrases) == MAX_DEPTH


@pytest.mark.parametrize(
    ("broken", "cause"),
    [
        ("(X " * 50_000 + "(N a)" + ")" * 50_000, "nested more than 1,000"),
        ("(X " + "(N a)" * (MAX_WORDS + 1) + ")", "more than 10,000 words"),
    ],
    ids=["depth", "words"],
)
def test_beyond_the_limits_only_that_sentence_is_refused(tmp_path, broken, cause):
    sound, [damage] = sound_and_broken(tmp_path, f"(S (N a))\n{broken}\n(S (N z))")
    assert sound == ["a", "z"] and cause in damage.cause


@pytest.mark.parametrize(
    ("start", "endless", "cause"),
    [
        ("(S (N a))\n", "x" * MAX_LINE, "A line has more than"),
        ("(S (N a))\n(S\n", (" (N " + "x" * 995 + ")\n") * 1000, "runs on"),
        (f"<corpus><body>{tiger('s1', 'a')}<s>", "x" * MAX_LINE, "runs on"),
        ('<alpino_ds><node begin="0" word="a"/></alpino_ds><alpino_ds>', "x" * MAX_LINE, "runs on"),
        ("d 0 0 a N (S*)\n\n", ("d 0 0 " + "x" * 990 + " N *\n") * 1000, "runs on"),
        ("=====\n[ a/N ]\n\n", ("[ " + "x" * 990 + "/N ]\n") * 1000, "runs on"),
        ("<s>(S (N \\())\n<s>(S\n", (" (N " + "x" * 995 + ")\n") * 1000, "runs on"),
    ],
    ids=["line", "sentence", "xml", "alpino", "conll2012", "chunked", "dialect"],
)
def test_endless_input_is_refused_in_bounded_memory(tmp_path, start, endless, cause):
    path = saved(tmp_path, gzip.compress(start.encode()) + gzip.compress(endless.encode()) * 50)
    damage = []
    tracemalloc.start()
    trees = list(read(path, on_damage=damage.append))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(trees) == 1 and cause in damage[0].cause
    assert peak < 30_000_000


@pytest.mark.parametrize("unit", [b"\n", b"a\n", b"(S (N a))\n"])
def test_an_archive_that_inflates_is_refused_before_it_is_read(tmp_path, unit):
    path = saved(tmp_path, gzip.compress(unit * (1 << 22)) * 20)
    with pytest.raises(FormatError, match="unpacks to more than 200 times"):
        next(read(path))


@pytest.mark.parametrize("format", SAMPLES)
def test_endless_blank_lines_end_the_reading(tmp_path, format):
    sound, [damage] = sound_and_broken(tmp_path, SAMPLES[format] + "\n" * (MAX_FILLER + 1), format=format)
    assert sound and "rest of the file was not read" in damage.cause
    assert damage.line < 2 * MAX_LINES or format == "tiger"


def test_endless_broken_sentences_end_the_reading(tmp_path):
    sound, damage = sound_and_broken(tmp_path, "(S (N a))\n" + "( )\n" * 2 * MAX_BROKEN)
    assert (sound, len(damage)) == (["a"], MAX_BROKEN + 1) and "in a row" in damage[-1].cause
