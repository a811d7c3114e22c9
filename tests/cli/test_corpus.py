"""The commands on whole corpora."""

import json

import pytest

import parsers
from tests.corpus import stubborn_model
from tests.corpus.helpers import ENGLISH
from tests.corpus.test_agreement import SECOND


@pytest.fixture(autouse=True)
def files(run, tmp_path):
    for name, text in (("a.mrg", ENGLISH), ("second.mrg", SECOND)):
        (tmp_path / name).write_text(text)
    assert run("convert", "a.mrg", "-o", "a.treebank")[0] == 0


@pytest.mark.parametrize("file", ["a.mrg", "a.treebank"])
def test_search_lists_counts_and_exports(run, file):
    assert run("search", "NP < PP", file) == (0, "1\tNP\tShe saw [the man with the hat] .\n", "")
    assert run("search", "NP << NN", file, "--count") == (0, "8\n", "")
    assert run("search", "-NONE- > NP", file, "--count")[1] == "1\n"
    assert run("search", "nothing", file, "--count")[:2] == (0, "0\n")
    assert run("search", "NP < DT=d", file, "--by", "word", "--node", "d")[1].split() == [
        "3",
        "the",
        "1",
        "The",
    ]
    assert run("search", "PP-TMP < IN=p", file, "--csv", "-")[1].splitlines() == [
        '"sentence","label","before","match","after","p"',
        '"3","PP-TMP","His dog saw the man","at noon",".","at"',
    ]


def test_search_in_several_files_names_them_and_overwrites_none(run, tmp_path):
    assert run("search", "town", "a.mrg", "second.mrg")[1].splitlines()[1].startswith("second.mrg:2\t")
    assert run("search", "town", "a.mrg", "--csv", "a.mrg")[0] == 1
    assert (tmp_path / "a.mrg").read_text() == ENGLISH


def test_a_faulty_query_gets_a_caret(run):
    status, _, errors = run("search", "NP < (PP", "a.mrg")
    assert status == 1 and errors.endswith("NP < (PP\n     ^\n")


def test_the_sound_sentences_of_a_broken_file_are_searched(run):
    status, output, errors = run("search", "PP", "-", "--count", stdin=f"{ENGLISH}(S (NP".encode())
    assert (status, output) == (1, "3\n") and errors


def test_precedents(run):
    assert run("precedents", "IN NN", "a.treebank", "--tags")[1].split("\n")[0] == "      2  (PP IN (NP NN))"


def test_a_change_is_shown_first_then_made_and_undone(run):
    change = ("change", "PP-LOC|PP-TMP", "a.treebank", "--relabel", "match=ADVP")
    assert run(*change)[1] == "2\tin town\tPP-LOC → ADVP-LOC\n3\tat noon\tPP-TMP → ADVP-TMP\n"
    for command, count in ((change, "0"), ((*change, "--apply"), "2"), (("undo", "a.treebank"), "0")):
        assert run(*command)[0] == 0
        assert run("search", "ADVP", "a.treebank", "--count")[1].strip() == count
    assert run("undo", "a.treebank")[0] == 1


@pytest.mark.parametrize("file", ["a.mrg", "a.treebank"])
def test_a_changed_copy_differs_only_there(run, tmp_path, file):
    assert run("change", "PP-TMP", file, "--edge", "match=LOC", "-o", "new.mrg")[0] == 0
    assert (tmp_path / "new.mrg").read_text() == ENGLISH.replace("PP-TMP", "PP-LOC")


def test_check_lists_all_three_kinds(run, tmp_path, monkeypatch):
    monkeypatch.setattr(parsers, "load_model", stubborn_model.load)
    wrong = ENGLISH.replace("PP-TMP", "PP-LOC").replace("PRP She", "PRO She")
    (tmp_path / "b.mrg").write_text(wrong + wrong.replace("NP-SBJ-1", "NP-1"))
    status, output, errors = run("check", "b.mrg", "--model", "en")
    assert status == 0 and "Sentences checked: 6 of 6" in errors
    assert output.startswith("1\tscheme\tunknown tag PRO on “She”") and "3\tmodel\t“at noon”" in output
    status, output, _ = run("check", "b.mrg", "--no-model", "--strict", "--json")
    assert status == 1 and {each["source"] for each in json.loads(output)} == {"scheme", "variation"}


def test_compare_and_evaluate_have_the_same_f1(run):
    compared, evaluated = (
        json.loads(run(c, "a.mrg", "second.mrg", "--json")[1]) for c in ("compare", "evaluate")
    )
    assert compared["f1"] == evaluated["f1"] < 100
    assert "VBD       VBN" in run("compare", "a.treebank", "second.mrg")[1]


def test_from_taking_in_to_the_agreed_export(run):
    assert run("compare", "a.treebank")[0] == 1
    assert run("take", "a.treebank", "second.mrg")[1] == "Sentences taken in as “second”: 3.\n"
    before = run("compare", "a.treebank", "--json")[1]
    assert before == run("compare", "a.mrg", "second.mrg", "--json")[1]
    assert "   2  edge label: “at noon”\n      A: TMP\n      B: LOC" in run("reconcile", "a.treebank")[1]
    assert run("reconcile", "a.treebank", "--sentence", "3", "--take", "ABA")[0] == 2
    assert run("reconcile", "a.treebank", "--sentence", "3", "--take", "AB")[2] == "Sentences agreed: 1.\n"
    assert run("reconcile", "a.treebank", "--same")[2] == "Sentences agreed: 1.\n"
    assert run("convert", "a.treebank")[1].split() == ENGLISH.replace("PP-TMP", "PP-LOC").split()
    assert run("compare", "a.treebank", "--json")[1] == before
    assert json.loads(run("stats", "a.treebank", "--json")[1])["agreed"] == 2


def test_stats_as_text_and_as_a_picture(run, tmp_path, qapp):
    assert "Progress: 0 untouched, 0 in progress, 3 done" in run("stats", "a.mrg")[1]
    assert run("stats", "a.treebank", "-o", "page.svg")[0] == 0
    assert ">Edge labels</text>" in (tmp_path / "page.svg").read_text()
