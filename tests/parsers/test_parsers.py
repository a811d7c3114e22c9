"""One suite for every parser, with both recipes and both bundled models."""

import random
from itertools import product

import pytest

from parsers import Bracket, train_model
from parsers.errors import ConstraintError, InputError, TooLongError
from parsers.evaluation.parseval import evaluate
from parsers.storage.catalog import FULL_PARSERS, NETWORK, PARSERS
from parsers.trees import ROOT, Phrase, Tree
from tests.parsers.toy import brackets, toy_trees, tree, words_of

SENTENCES = {
    "de": "Den Brief hat die alte Lehrerin , wie immer , mit roter Tinte geschrieben .",
    "en": "The old teacher , as always , wrote the letter with red ink on Monday .",
    "best": "la bela miko de la tavo havas la lumo vidit , en la rano .",
}
SENTENCES["paper"] = SENTENCES["encoded"] = SENTENCES["best"]

WITH_NETWORK = [("encoded", NETWORK), ("encoded", "combined")]

every_model_and_parser = pytest.mark.parametrize(
    ("name", "parser"), [*product(["de", "en", "best", "paper"], PARSERS), *WITH_NETWORK]
)
every_parser = pytest.mark.parametrize("parser", PARSERS)
every_full_parser = pytest.mark.parametrize("parser", ["combined", *FULL_PARSERS])


@pytest.fixture(autouse=True)
def encoder_for_its_model(request):
    if "encoded" in request.node.name:
        request.getfixturevalue("encoders_on")


def marks_of(words):
    return {position for position, word in enumerate(words) if word in ",."}


def holds(found, bracket, marks):
    wanted = bracket.positions - marks
    return any(own == wanted and bracket.category in (None, label) for label, own in brackets(found, marks))


def check(found, words):
    assert found
    for suggestion in found:
        suggestion.tree.validate()
        assert words_of(suggestion.tree) == words
        assert all(node.label and not {"←", "→"} & set(node.label) for node in suggestion.tree.nodes.values())
    probs = [suggestion.probability for suggestion in found]
    assert probs == sorted(probs, reverse=True)
    assert 0 < sum(probs) <= 1 + 1e-6
    assert len({str(suggestion.tree) for suggestion in found}) == len(found)


@every_model_and_parser
@pytest.mark.parametrize("text", [None, "Xq", ".", ", .", "Xq zzt 17 ( שלום ) <b> a)b wrrb", ""])
def test_any_sentence_gets_distinct_scored_trees(models, name, parser, text):
    words = (SENTENCES[name] if text is None else text).split()
    check(models(name).parse(words, parser=parser, n_best=5), words)


@pytest.mark.parametrize("name", ["de", "en"])
@every_parser
def test_there_are_as_many_parses_as_asked_for(models, name, parser):
    count = 5 if parser == "best-first" else 10  # it stops long before its chart is full
    assert len(models(name).parse(SENTENCES[name].split(), parser=parser, n_best=count)) == count


@pytest.mark.parametrize(
    ("recipe", "parser"), [*product(["best", "paper"], ["combined", *FULL_PARSERS]), *WITH_NETWORK]
)
def test_a_new_language_is_learnt_with_crossing_branches_and_edge_labels(models, recipe, parser):
    gold = toy_trees(40, seed=5)
    scores = evaluate(gold, [models(recipe).parse(words_of(each), parser=parser)[0].tree for each in gold])
    assert scores.f1 > 88
    assert scores.edge_labels > 95
    crossing = tree(
        "(ROOT (CL (VG (NG (det 0=la) (noun 1=miko)) (part 5=vidit)) "
        "(aux 2=havas) (NG (det 3=la) (noun 4=rano))) (mark 6=.))"
    )
    assert brackets(models(recipe).parse(words_of(crossing), parser=parser)[0].tree) == brackets(crossing)


@every_parser
@pytest.mark.parametrize("size", [1, 20])
def test_a_tiny_treebank_is_enough(parser, size, tiny_models):
    words = SENTENCES["best"].split()
    found = tiny_models[size].parse(words, parser=parser, n_best=3, require=[Bracket(None, [1, 2, 3])])
    check(found, words)


@pytest.fixture(scope="module")
def tiny_models():
    return {size: train_model(toy_trees(size)) for size in (1, 20)}


def random_constraints(dice, content, categories):
    """Nested or disjoint sets of words, a third of them with gaps."""
    require = []
    for _ in range(dice.randint(1, 4)):
        start = dice.randrange(len(content))
        chosen = content[start : start + dice.randint(1, 7)]
        if dice.random() < 0.3:
            chosen = dice.sample(content, dice.randint(2, 5))
        new = Bracket(dice.choice([None, "NEW", *categories]), chosen)
        if all(
            old.positions.isdisjoint(chosen)
            or old.positions <= new.positions
            or old.positions >= new.positions
            for old in require
        ):
            require.append(new)
    return require


@every_model_and_parser
def test_constraints_hold_in_every_parse(models, name, parser):
    model, words, dice = models(name), SENTENCES[name].split(), random.Random(1)
    marks = marks_of(words)
    content = sorted(set(range(len(words))) - marks)
    for _ in range(15):
        require = random_constraints(
            dice, content, [*model.scheme.noun_phrases[:1], *model.scheme.clauses[:2]]
        )
        best = model.parse(words, parser=parser, require=require)[0].tree
        taken = {bracket.positions for bracket in require}
        free = sorted((label, sorted(own)) for label, own in brackets(best, marks) if own not in taken)
        forbid = [
            Bracket(dice.choice([label, None]), own) for label, own in dice.sample(free, min(len(free), 3))
        ]
        found = model.parse(words, parser=parser, n_best=4, require=require, forbid=forbid)
        check(found, words)
        for suggestion in found:
            assert all(holds(suggestion.tree, bracket, marks) for bracket in require), (require, forbid)
            assert not any(holds(suggestion.tree, bracket, marks) for bracket in forbid), (require, forbid)


@every_model_and_parser
def test_given_tags_and_built_phrases_are_kept(models, name, parser):
    model, words = models(name), SENTENCES[name].split()
    noun = model.scheme.noun_phrases[0]
    start = Tree.from_words(words, ["ODD"] + [None] * (len(words) - 1), id="s7")
    moved = [
        start.words[position]._replace(parent=parent, edge="mine")
        for position, parent in ((1, 50), (2, 51), (4, 52), (8, 52))
    ]
    built = start.with_nodes(Phrase(50, noun, edge="E"), Phrase(51, "ODD", 50), Phrase(52, "NEW"), *moved)
    for suggestion in model.parse_tree(built, parser, n_best=3):
        found = suggestion.tree
        assert (found.id, found.words[0].tag, found.nodes[50].edge) == ("s7", "ODD", "E")
        for phrase in built.phrases:
            assert [(n.id, n.edge) for n in found.children(phrase.id)] == [
                (n.id, n.edge) for n in built.children(phrase.id)
            ]


@every_full_parser
def test_punctuation_stands_where_the_scheme_has_it(models, parser):
    german, english = (
        models(name).parse(SENTENCES[name].split(), parser=parser)[0].tree for name in ("de", "en")
    )
    assert {word.parent for word in german.words if word.text in ",."} == {ROOT}
    assert ROOT not in {word.parent for word in english.words}
    assert english.nodes[english.words[-1].parent].category == "S"


def test_punctuation_does_not_count_in_a_constraint(models):
    words = SENTENCES["en"].split()
    with_commas, without = (
        models("en").parse(words, require=[Bracket("PP", own)])[0] for own in (range(3, 7), [4, 5])
    )
    assert with_commas.tree == without.tree


@every_full_parser
def test_fragments_are_joined_with_a_note_when_nothing_spans_the_sentence(parser):
    model = train_model([tree("(A (B (x a) (y b)) (z c))")] * 3)
    forbid = [Bracket(None, range(start, end)) for start in range(4) for end in range(start + 1, 5)]
    [found] = model.parse(["c", "c", "a", "c"], parser=parser, forbid=forbid)
    assert not found.tree.phrases
    assert "fragments" in found.note or parser in ("maxent", "combined")


@pytest.mark.parametrize(
    ("require", "forbid", "names"),
    [
        ([Bracket("NP", [0, 1]), Bracket("PP", [1, 2])], [], ["'NP', [0, 1]", "'PP', [1, 2]", "old teacher"]),
        (
            [Bracket("NP", [0, 1, 2, 3])],
            [Bracket(None, [0, 1, 2])],
            ["required Bracket('NP'", "forbidden Bracket(None"],
        ),
        ([Bracket("NP", [40])], [], ["[40]", "0 to 15"]),
        ([Bracket("NP", [])], [], ["one or more"]),
    ],
)
def test_contradictions_are_named(models, require, forbid, names):
    with pytest.raises(ConstraintError) as error:
        models("en").parse(SENTENCES["en"].split(), require=require, forbid=forbid)
    assert all(name in str(error.value) for name in names)


def test_a_constraint_may_not_change_a_built_phrase(models):
    built = tree("(ROOT (NP (DT a) (JJ big) (NN dog)) (VBD ran))")
    for constraints in ({"require": [Bracket(None, [1, 2])]}, {"forbid": [Bracket("NP", [0, 1, 2])]}):
        with pytest.raises(ConstraintError, match="built Bracket"):
            models("en").parse_tree(built, **constraints)


@every_parser
def test_250_words_are_parsed_and_more_are_refused(models, parser):
    words = (SENTENCES["de"].split() * 17)[:251]
    check(models("de").parse(words[:250], parser=parser), words[:250])
    with pytest.raises(TooLongError, match="250"):
        models("de").parse(words, parser=parser)


@pytest.mark.parametrize(
    "arguments", [{"parser": "none"}, {"n_best": 0}, {"tags": ["DT"]}, {"words": "a dog"}]
)
def test_wrong_arguments(models, arguments):
    with pytest.raises(InputError):
        models("en").parse(**{"words": ["a", "dog"]} | arguments)


def test_a_required_category_replaces_another_unless_the_two_usually_go_together(models):
    def categories(words, wanted):
        found = models("en").parse(words.split(), require=[wanted])[0].tree
        return {phrase.category for phrase in found.phrases if found.positions(phrase.id) == wanted.positions}

    assert categories("We saw the old man .", Bracket("ADJP", range(2, 5))) == {"ADJP"}
    assert categories("We want to leave .", Bracket("S", range(2, 4))) == {"S", "VP"}
