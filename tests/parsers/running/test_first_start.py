"""The very first start: interpreted kernels, and the processes that compile them meanwhile."""

import os
import subprocess
import sys

import pytest

from parsers import load_model
from parsers.compiled.interpreter import interpreted
from parsers.running import first_start
from parsers.trees import Bracket, Tree
from tests.parsers.toy import toy_trees, words_of

SENTENCES = {
    "en": 'The old miller , who had left in 1987 , said " no " to all of them .',
    "de": "Darüber hat der alte Müller , der 1987 ging , nie mit uns gesprochen .",
}


def answers(model, words):
    """To all that the window asks before every parser is there."""
    found = [each for end in (2, 7, len(words)) for each in model.fill(words, range(end), n_best=4)]
    found += model.parse(words, parser="maxent", n_best=4)
    found += model.parse(
        words, parser="maxent", require=[Bracket("NP", {1, 2})], forbid=[Bracket(None, {0, 1, 2})]
    )
    tree = found[-1].tree
    found += [model.with_empty_elements(tree), model.label_edges(tree, tree.nodes)]
    found += model.fill_tree(Tree.from_words(words), [word.id for word in Tree.from_words(words).words[:3]])
    ranked = model.rank_tags(tree, tree.words[1].id)[:2] + model.rank_categories(tree, tree.phrases[0].id)[:2]
    shares = [share for each in found for share in (each.probability, *each.edge_probabilities.values())]
    return [each.tree for each in found], shares + [choice.probability for choice in ranked]


@pytest.mark.parametrize("name", ["en", "de", "paper"])
def test_interpreted_kernels_answer_as_their_machine_code_does(models, name, tmp_path):
    words = SENTENCES[name].split() if name in SENTENCES else max(map(words_of, toy_trees(20)), key=len)
    trees, shares = answers(models(name), words)
    if name not in SENTENCES:
        models(name).save(name := tmp_path / "m")
    with interpreted():
        slow_trees, slow_shares = answers(load_model(name), words)  # which remembers no answers
    assert slow_trees == trees
    assert slow_shares == pytest.approx(shares, abs=1e-3)


def test_the_first_suggestion_needs_no_compiler(tmp_path):
    program = """
from parsers import load_model
from parsers.compiled.interpreter import interpreted
with interpreted():
    print(load_model("en").fill("The old man sleeps".split(), range(3))[0].tree.phrases[0].category)
"""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    assert subprocess.check_output([sys.executable, "-c", program], env=environment, text=True) == "NP\n"
    assert not list(tmp_path.rglob("*.nbc"))


@pytest.mark.parametrize("is_first_start", [False, True])
def test_further_processes_help_only_on_the_first_start(models, monkeypatch, is_first_start):
    helpers = []

    def start(*command, **options):
        helpers.append(subprocess.Popen(*command, **options))
        return helpers[-1]

    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    monkeypatch.setattr(first_start, "is_yet_to_be_cached", lambda _: is_first_start)
    monkeypatch.setattr(first_start, "Popen", start)
    first_start.FirstStart(models("de"), "de").wait()
    assert [helper.returncode for helper in helpers] == [0, 0] * is_first_start


def test_such_a_process_ends_with_its_caller(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    command = sys.executable, "-m", first_start.__name__, "de", "maxent"
    subprocess.run(command, input=b"", env=environment, check=True)
    assert not list(tmp_path.rglob("*.nbc"))
