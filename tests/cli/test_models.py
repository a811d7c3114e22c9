"""annotator train, fill, parse and evaluate."""

import json

import pytest

from annotator.formats import read, read_string
from tests.parsers.toy import brackets, toy_text, toy_trees, words_of


@pytest.mark.parametrize("recipe", ["best", "paper"])
def test_train_parse_and_evaluate(run, tmp_path, recipe):
    (tmp_path / "train.discbracket").write_text(toy_text(100))
    (tmp_path / "gold.discbracket").write_text(toy_text(20, seed=2))
    status, out, err = run("train", "train.discbracket", "-o", "toy.model", "--recipe", recipe)
    assert (status, out) == (0, "") and "Training: tagger" in err and "100 sentences" in err
    text = "".join(" ".join(words_of(tree)) + "\n" for tree in toy_trees(20, seed=2))
    assert (
        run("parse", "-", "--from", "tokens", "-m", "toy.model", "-o", "out.export", stdin=text.encode())[0]
        == 0
    )
    status, out, _ = run("evaluate", "gold.discbracket", "out.export", "--json")
    assert status == 0 and json.loads(out)["f1"] > 90
    assert "Labelled F1" in run("evaluate", "gold.discbracket", "out.export")[1]


def test_a_broken_sentence_is_reported_and_the_others_are_learnt(run, tmp_path):
    (tmp_path / "train.mrg").write_text("(S (A a) (B b))\n(S (B b)\n( (S (C c) (A a)))\n")
    status, _, err = run("train", "train.mrg", "-o", "m")
    assert status == 1 and "train.mrg" in err and "2 sentences" in err
    assert (tmp_path / "m").exists()


@pytest.mark.parametrize(
    ("output", "cause"), [("none/m", "cannot be written"), ("a.mrg", "replace the treebank")]
)
def test_train_checks_its_output_first(run, tmp_path, output, cause):
    (tmp_path / "a.mrg").write_text("(S (A a))")
    status, _, err = run("train", "a.mrg", "-o", output)
    assert status == 1 and cause in err and "Training" not in err


def test_fill(run):
    assert run("fill", "mit dem Rad", "--model", "de") == (
        0,
        "(PP (APPR-AC 0=mit) (ART-NK 1=dem) (NN-NK 2=Rad))\n",
        "",
    )
    lines = run("fill", "the old man with a hat", "-m", "en", "--n-best", 3, "-p")[1].splitlines()
    first, second, _ = (float(line.split("\t")[1]) for line in lines)
    assert len(set(lines)) == 3 and 1 > first > 2 * second


def test_parse_keeps_tags_and_phrases(run):
    given = "(ROOT (XP (ODD The) (NN cat)) (VBD slept))"
    [found] = read_string(run("parse", "-", "-m", "en", "--parser", "maxent", stdin=given.encode())[1])
    assert found.words[0].tag == "ODD"
    assert {("XP", frozenset({0, 1})), ("VP", frozenset({2}))} < brackets(found)


def test_n_best_parses_follow_each_other(run):
    out = run(
        "parse", "-", "--from", "tokens", "-m", "en", "-n", 3, "--to", "negra", stdin=b"I saw a man with it\n"
    )[1]
    assert len(read_string(out)) == 3 and "parse 3, probability" in out


def test_a_sentence_that_is_too_long_is_written_with_tags_only(run):
    status, out, err = run(
        "parse", "-", "--from", "tokens", "-m", "en", stdin=b"It rains\n" + b"so " * 300 + b"\nIt ends\n"
    )
    assert status == 1 and "sentence 2" in err and "250" in err
    assert [bool(tree.phrases) for tree in read_string(out)] == [True, False, True]


def test_several_jobs_give_the_same_file(run, tmp_path):
    (tmp_path / "in.txt").write_text("".join(f"Zug {number} kommt heute an .\n" for number in range(300)))
    for jobs in (1, 2):
        assert (
            run(
                "parse",
                "in.txt",
                "--from",
                "tokens",
                "-m",
                "de",
                "--parser",
                "maxent",
                "-j",
                jobs,
                "-o",
                f"{jobs}.export",
            )[0]
            == 0
        )
    assert (tmp_path / "1.export").read_bytes() == (tmp_path / "2.export").read_bytes()
    assert [tree.words[1].text for tree in read(tmp_path / "2.export")] == list(map(str, range(300)))


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["fill", "a", "-m", "fr"], 1, "no model 'fr'"),
        (["fill", " ", "-m", "en"], 2, "one word"),
        (["fill", "a b", "-m", "en", "--tags", "DT"], 1, "2 words but 1 tags"),
        (["parse", "none.txt", "-m", "en"], 1, "none.txt"),
        (["parse", "-", "-m", "en", "--parser", "x"], 2, "best-first"),
        (["train", "x", "-o", "m", "--recipe", "x"], 2, "paper"),
    ],
)
def test_mistakes(run, arguments, status, cause):
    found, _, err = run(*arguments)
    assert found == status and cause in err and "Internal" not in err
