"""search and change, with what Tregex and Tsurgeon users bring."""

from pathlib import Path

import pytest

from tests.corpus.helpers import ENGLISH


@pytest.fixture(params=["corpus.mrg", "corpus.treebank"])
def corpus(run, request):
    Path("corpus.mrg").write_text(ENGLISH.lstrip())
    run("convert", "corpus.mrg", "-o", "corpus.treebank")
    return request.param


def test_a_label_that_the_corpus_lacks_is_named(run, corpus):
    message = "The corpus has no label or word “DTE” (but it has DT).\n"
    assert run("search", "NP < DTE", corpus, "--count") == (0, "0\n", message)
    assert run("search", "NP < DT", corpus, "--count") == (0, "4\n", "")
    assert message in run("change", "NP < DTE=d", corpus, "--prune", "d")[2]


def test_heads_follow_the_scheme_in_force(run, corpus):
    Path("own.toml").write_text('[heads]\nNP = ["left DT"]\n')
    assert run("search", "NP <# DT", corpus, "--count")[1] == "0\n"
    assert run("search", "NP <# DT", corpus, "--count", "--scheme", "own.toml")[1] == "4\n"
    if corpus.endswith(".treebank"):
        assert run("scheme", corpus, "--set", "own.toml")[0] == 0
        assert run("search", "NP <# DT", corpus, "--count")[1] == "4\n"


def test_a_file_of_macros(run, corpus):
    Path("macros.txt").write_text("# verbs\n@VERB\t/^VB/\n", encoding="utf-16")
    assert run("search", "VP < @VERB", corpus, "--count", "--macros", "macros.txt")[1] == "4\n"
    Path("macros.txt").write_text("@VERB\n")
    code, _, message = run("search", "@VERB", corpus, "--macros", "macros.txt")
    assert code == 1 and "macros.txt, line 1" in message


def test_a_change_is_previewed_and_then_written(run, corpus):
    change = "change", "VP < (VBD=v < saw) < PP=p", corpus, "--prune", "p", "--relabel", "v=/D$/Z/"
    assert run(*change)[1] == "3\tsaw … at noon\t(VP VBD NP (PP-TMP (IN at) (NP (NN noon)))) → (VP VBZ NP)\n"
    assert run(*change, "-o", "new.mrg")[0] == 0
    *same, last = Path("new.mrg").read_text().splitlines()
    assert same == ENGLISH.strip().splitlines()[:-1] and "(VBZ saw) (NP (DT the) (NN man))) (. .))" in last
    assert run("change", "PP", corpus, "--move", "match")[0] == 2
