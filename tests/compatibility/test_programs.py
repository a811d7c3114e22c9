"""The first promise: a program that was written against release 0.1.0 keeps working."""

import json
from pathlib import Path

import pytest

import annotator.project  # noqa: F401 (a public import path)
from annotator.formats import read, write
from parsers import Bracket, load_model, train_model
from parsers.model import Model
from parsers.trees import Tree
from tests.compatibility import interface

RELEASED = Path(__file__).with_name("format_1")
COMMANDS, FUNCTIONS = (json.loads((RELEASED / f"{n}.json").read_bytes()) for n in ("commands", "functions"))


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_takes_all_that_it_took(command):
    before, now = COMMANDS[command], interface.commands()[command]
    by_flag = {flag: each for each in now for flag in each["flags"]}
    arguments = ([each for each in listed if not each["flags"]] for listed in (before, now))
    pairs = [(each, by_flag[flag]) for each in before for flag in each["flags"]]
    pairs += zip(old := next(arguments), next(arguments)[: len(old)], strict=True)
    for old, new in pairs:
        assert new["takes"] == old["takes"] or (old["takes"], new["takes"]) == ("one", "many"), old
        assert not new["choices"] or set() < set(old["choices"]) <= set(new["choices"]), old
    kept_required = [id(new) for old, new in pairs if old["required"]]
    assert [each for each in now if each["required"] and id(each) not in kept_required] == []


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_function_takes_all_that_it_took(function):
    before, now = FUNCTIONS[function], interface.functions()[function]
    positional = [name for name, kind, _ in before if kind != "KEYWORD_ONLY"]
    assert [name for name, kind, _ in now if kind != "KEYWORD_ONLY"][: len(positional)] == positional
    assert {name for name, *_ in before} <= {name for name, *_ in now}
    required = [{name for name, _, default in listed if default is None} for listed in (now, before)]
    assert required[0] <= required[1]


def test_a_program_of_that_time_runs(tmp_path):
    model = load_model("de")
    words = ["Wir", "wohnen", "in", "einem", "sehr", "alten", "Haus", "."]
    tags = model.tag(words)
    assert isinstance(model, Model) and tags[:3] == ["PPER", "VVFIN", "APPR"]

    [phrase] = model.fill(words, range(2, 7), tags=[None, *tags[1:]], n_best=1)
    assert str(phrase.tree).startswith("(PP") and 0 < phrase.probability <= 1

    wanted, unwanted = Bracket("PP", range(2, 7)), Bracket(None, [5, 6])
    parses = model.parse(words, parser="maxent", n_best=3, require=[wanted], forbid=[unwanted])
    tree = parses[0].tree
    assert isinstance(tree, Tree) and [word.text for word in tree.words] == words
    assert wanted in [Bracket(each.category, tree.positions(each.id)) for each in tree.phrases]

    assert write([tree], tmp_path / "one.export").notes == []
    assert [str(each) for each in read(tmp_path / "one.export", "negra", "utf-8")] == [str(tree)]

    damage = []
    trees = list(read(RELEASED / "corpus.export", on_damage=damage.append))
    assert (len(trees), [each.line for each in damage]) == (8, [131])
    train_model(trees, recipe="paper", seed=1, credit="samples", held_out=0).save(tmp_path / "own.model")
    assert len(load_model(tmp_path / "own.model").tag(words)) == len(words)

    with pytest.raises(ValueError, match="8 words"):
        model.fill(words, [99])
