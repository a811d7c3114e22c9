"""Each dialect is recognised, read, and written back; a typing error is no dialect."""

from dataclasses import replace

import pytest

from annotator.formats import read, read_string, write
from annotator.formats.brackets.dialect import CONVENTIONS, Dialect
from annotator.formats.brackets.parser import parse_brackets
from annotator.formats.brackets.reader import read_tree
from annotator.formats.errors import FormatError
from annotator.formats.provenance import provenance_of, with_provenance
from annotator.project import Project, import_files
from tests.formats.dialect_samples import DIALECTS, shown
from tests.formats.samples import PENN, saved, trees_of, with_word, words, written

each_dialect = pytest.mark.parametrize("sample", DIALECTS.values(), ids=DIALECTS)


def format_of(tree):
    document = provenance_of(tree).document
    return f"{document.format}:{document.dialect}".removesuffix(":")


def name_of(sample):
    return sample.format.partition(":")[0]


@each_dialect
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_it_is_recognised_read_and_written_back(tmp_path, sample, newline):
    text = sample.text.replace("\n", newline)
    trees = trees_of(tmp_path, text)
    assert (format_of(trees[0]), list(map(shown, trees))) == sample[::2]
    assert written(tmp_path, trees, name_of(sample)) == (text, [])


@each_dialect
def test_a_title_a_mark_and_old_line_ends_make_no_difference(tmp_path, sample):
    content = f"Harbour corpus, second draft\n\n{sample.text}".replace("\n", " \r").encode("utf-16")
    assert list(map(shown, trees_of(tmp_path, content))) == sample.trees


@pytest.mark.parametrize("text", ["(S (NP (DT A) (NN gull)))", "(S (NP a gull))", "(S (NNS gulls gull))"])
def test_a_web_page_may_have_only_no_break_spaces(text):
    assert shown(read_string(text.replace(" ", "\u00a0"))[0]) == shown(read_string(text)[0])


@each_dialect
def test_an_edit_changes_only_its_word_also_in_a_project(tmp_path, sample):
    import_files([saved(tmp_path, sample.text)], tmp_path / "p.treebank")
    assert written(tmp_path, read(tmp_path / "p.treebank"), name_of(sample)) == (sample.text, [])
    with Project(tmp_path / "p.treebank") as project:
        tree = project.sentence(1).tree
        project.save(1, with_word(tree, 0, text=f"{tree.words[0].text}x"))
    text, notes = written(tmp_path, read(tmp_path / "p.treebank"), name_of(sample))
    back = read_string(text, sample.format)
    assert not notes and words(back[0])[0] == f"{tree.words[0].text}x"
    assert [shown(with_word(back[0], 0, text=tree.words[0].text)), *map(shown, back[1:])] == sample.trees
    assert "".join(text.replace("x", "").split()) == "".join(sample.text.replace("x", "").split())


@each_dialect
def test_brackets_return_to_their_dialect_from_tiger_xml(tmp_path, sample):
    trees = read_string(sample.text)
    if name_of(sample) in ("penn", "psd"):
        trees = read_string(written(tmp_path, trees, "tiger")[0])
        text, notes = written(tmp_path, trees, name_of(sample))
    else:
        text, notes = written(
            tmp_path, [with_provenance(replace(t, id=""), None) for t in trees], sample.format
        )
    back = read_string(text, sample.format)
    assert [shown(tree).lstrip("s") for tree in back] == [tree.lstrip("s") for tree in sample.trees]
    assert not notes


@each_dialect
def test_any_dialect_can_be_written_as_the_usual_one(tmp_path, sample):
    trees = read_string(sample.text)
    back = read_string(written(tmp_path, trees, "penn:plain")[0], "penn:plain")
    assert [words(tree) for tree in back] == [["_".join(w.split(" ")) for w in words(tree)] for tree in trees]


def test_the_quick_parser_and_the_general_reader_agree():
    for tree in read_string(PENN):
        text = provenance_of(tree).text
        assert read_tree(text, Dialect()) == parse_brackets(text)


def test_the_usual_dialect_has_the_first_answer_to_each_convention():
    assert Dialect()[: len(CONVENTIONS)] == tuple(convention.usual for convention in CONVENTIONS.values())


@pytest.mark.parametrize(
    ("dialect", "tree"),
    [
        ("lemma", "1: (S P:we<I> V:went<go>)"),
        ("spaces", "1: (S P:we I V:went go)"),
        ("untagged", "1: (S (P :we :I) (V :went :go))"),
    ],
)
def test_an_ambiguous_file_gets_one_message_and_an_option_decides(tmp_path, dialect, tree):
    path = saved(tmp_path, "(S (P we I) (V went go))\n")
    with pytest.raises(FormatError, match=rf"^[^\n]*lemma.*space.*without tags.*--from penn:{dialect}"):
        list(read(path))
    assert [shown(each) for each in read(path, f"penn:{dialect}")] == [tree]


def test_what_the_option_leaves_open_is_still_recognised():
    [tree] = read_string("9\t(S (NP_SBJ (P we I)) (V went go))", "penn:lemma")
    assert shown(tree) == "9: (S (NP/SBJ P:we<I>) V:went<go>)"
    [tree] = read_string("(S (NP_SBJ (P we)))", "penn:hyphen")
    assert tree.phrases[1].category == "NP_SBJ"


@pytest.mark.parametrize(
    ("name", "cause"), [("penn:lema", "unknown.*lemma"), ("penn:lemma,spaces", "exclude")]
)
def test_a_wrong_name_lists_the_right_ones(name, cause):
    with pytest.raises(FormatError, match=cause):
        read_string("(N a)", name)


@pytest.mark.parametrize("typo", ["(NP (DT the) ferry)", "(NP (NN old ferry))", "(NP (NN ferry) (.))"])
def test_one_typing_error_is_damage(tmp_path, typo):
    damage = []
    trees = trees_of(tmp_path, "(NP (NN fog))\n" * 40 + typo, on_damage=damage.append)
    assert (len(trees), format_of(trees[0]), [each.line for each in damage]) == (40, "penn", [41])


@pytest.mark.parametrize(
    "text",
    [
        "(S (SYM \\) (NN a\\))\n(S (NN b\\))",
        "(S (UH *sigh*) (CD 0) (SYM *))",
        "(NP (CD 1/2) (NN A/C))",
        "(NP (JJ well-known) (NN know-how))",
        "(NP (N_NN naav) (V_VM aayi))",
        "(S+VP (VB go) (: :) (PU \u3000))",
        "(NP (CD 10\u00a0000))",
    ],
)
def test_words_and_tags_that_only_look_like_a_dialect(text):
    assert format_of(read_string(text)[0]) == "penn"


def test_empty_elements_with_and_without_their_tag_in_one_file():
    [tree] = read_string("(S (NP *PRO*) (VP (VB go) (SBAR (-NONE- 0) (S *T*-1))))")
    assert words(tree) == ["go"]


@pytest.mark.parametrize(("opening", "closing"), [("{}\t", ""), ("<S ID={}>\n", "\n</S>")])
def test_a_broken_tree_keeps_its_id_and_can_be_repaired_in_the_dialect(tmp_path, opening, closing):
    trees = ["(S (NNS boats boat))", "(S (NP (NNS gulls gull))", "(S (NNS piers pier))"]
    text = "".join(f"{opening.format(number)}{tree}{closing}\n" for number, tree in enumerate(trees, 5))
    import_files([saved(tmp_path, text)], tmp_path / "p.treebank")
    with Project(tmp_path / "p.treebank") as project:
        [(place, damage)] = project.damage()
        assert damage.sentence_id == "6"
        project.repair(place, damage.source.text.replace("gull)", "gull))"))
    assert written(tmp_path, read(tmp_path / "p.treebank"), "penn")[0] == text.replace("gull)", "gull))")


def test_files_of_several_dialects_are_joined_in_that_of_the_first(tmp_path):
    trees = read_string("(NP (NNS gulls gull))") + read_string("4\t(NP (NNS (boats)))")
    text, notes = written(tmp_path, trees, "penn")
    assert (text, notes) == ("(NP (NNS gulls gull))\n(NP (NNS boats --))\n", ["1 sentence id left out"])


def test_a_new_phrase_is_spelt_in_the_dialect(tmp_path):
    [tree] = read_string("(S (NP*SB (NN*NK Nebel)) (VVFIN*HD kommt))")
    edited = tree.with_nodes(tree.phrases[1]._replace(edge="OA", coindex=2))
    assert written(tmp_path, [edited], "penn")[0] == "(S (NP*OA-2 (NN*NK Nebel)) (VVFIN*HD kommt))"


def test_metadata_is_kept_and_its_loss_is_reported(tmp_path):
    tree = read_string(DIALECTS["historical"].text)[0]
    assert ("metadata", "(METADATA (AUTHOR (NAME none)) (YEAR 1600))") in tree.attributes
    assert "2 attributes left out" in write([tree], tmp_path / "out.export").notes
