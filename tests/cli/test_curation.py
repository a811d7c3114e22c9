"""A course leader with three students' files."""

import json

import pytest

from tests.corpus.helpers import ENGLISH
from tests.corpus.test_agreement import SECOND
from tests.corpus.test_curation import STUDENTS, THIRD, WORDS


@pytest.fixture(autouse=True)
def files(run, tmp_path):
    (tmp_path / "words.txt").write_text(WORDS)
    (tmp_path / "in").mkdir()
    for name, text in STUDENTS.items():
        (tmp_path / "in" / f"{name}.mrg").write_text(text)
    assert run("convert", "words.txt", "--from", "tokens", "-o", "course.treebank")[0] == 0


def exported(run, *options):
    return "".join(run("convert", "course.treebank", "--to", "penn", *options)[1].split())


def has(text, output):
    return all("".join(tree.split()) in output for tree in text.replace("\n ", " ").strip().splitlines())


def test_from_the_folder_to_the_agreed_export(run):
    assert run("take", "course.treebank", "in")[1].count(": 3.\n") == 3
    pairs = json.loads(run("compare", "course.treebank", "--all", "--json")[1])["pairs"]
    alone = json.loads(run("compare", "course.treebank", "--among", "three,two", "--json")[1])
    assert len(pairs) == 3 and pairs[2]["f1"] == alone["f1"] < 100
    assert "Against in/two.mrg" in run("compare", "course.treebank", "--all", "--reference", "in/two.mrg")[1]
    listed = run("reconcile", "course.treebank")[1]
    assert "Sentence 3 (A: one, B: three, C: two)\n   1  tag: “saw”\n    A B: VBD\n      C: VBN" in listed
    for options in (["--same"], ["--sentence", "3", "--take", "AC"], ["--adopt", "three"]):
        assert run("reconcile", "course.treebank", *options)[2] == "Sentences agreed: 1.\n"
    assert has(THIRD, exported(run))
    assert has(SECOND, exported(run, "--annotator", "two")) and has(
        ENGLISH, exported(run, "--annotator", "one")
    )


def test_a_file_that_cannot_be_read_holds_up_no_other(run, tmp_path):
    (tmp_path / "in" / "other.mrg").write_text("(X (UH Oh))")
    status, output, errors = run("take", "course.treebank", "in")
    assert (status, output.count("taken in as")) == (1, 3) and "other.mrg: None of its sentences" in errors


def test_a_folder_without_overlap_is_one_persons_unless_told(run, tmp_path):
    for name, tree in zip(STUDENTS, ENGLISH.replace("\n ", " ").strip().splitlines(), strict=True):
        (tmp_path / "in" / f"{name}.mrg").write_text(tree)
    _, output, errors = run("take", "course.treebank", "in")
    assert output == "Sentences taken in as “in”: 3.\n" and "--each" in errors
    assert run("take", "course.treebank", "in", "--each")[1].count(": 1.\n") == 3


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("convert --annotator nobody", "no work of “nobody”. There is that of:"),
        ("convert --annotator one --status flagged", "no sentence with that status"),
        ("compare --all --reference nobody", "neither a file nor one of the annotators"),
        ("compare --all --reference agreed", "has a tree for none"),
        ("compare --among one", "two names"),
        ("reconcile --adopt nobody", "no work of “nobody”"),
        ("reconcile --sentence 1 --take D", "the sides A, B, C"),
    ],
)
def test_a_wrong_name_is_answered_with_the_right_ones(run, command, message):
    run("take", "course.treebank", "in")
    name, *options = command.split()
    status, _, errors = run(name, "course.treebank", *options)
    assert status and message in errors
