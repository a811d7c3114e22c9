"""How well probabilities tell what is wrong in the first parse of `combined`.

python -m benchmarks.confidence FOLDER [--plot FILE.svg]

Edge labels are judged on the words and right brackets that the model labels at all.
"""

from pathlib import Path

import numpy as np

from annotator.editing.draft import MARKED_BELOW, MOST_MARKS, Draft
from annotator.suggestions.adoption import answered
from annotator.suggestions.doubts import chance_of_all
from benchmarks.actions.comparing import Goal
from benchmarks.corpora import MODELS, command_line, show, trees_of, words_of
from parsers import load_model
from parsers.ensemble.calibration import calibration_error
from parsers.evaluation.parseval import ignored_positions
from parsers.suggestion import DOUBTFUL_BELOW
from parsers.trees import ROOT

COLOURS = {"phrases": "#0072b2", "edge labels": "#d55e00", "tags": "#009e73"}


def judged(found, gold):
    """Each decision: its kind, its probability, and whether it is right."""
    tree, marks = found.tree, ignored_positions(gold)
    right = {(phrase.category, gold.positions(phrase.id) - marks): phrase for phrase in gold.phrases}
    partners = {word.id: partner for word, partner in zip(tree.words, gold.words, strict=True)}
    for word in tree.words:
        yield "tags", found.label_probabilities[word.id], word.tag == partners[word.id].tag
    for phrase in tree.phrases:
        partners[phrase.id] = right.get((phrase.category, tree.positions(phrase.id) - marks))
        yield "phrases", found.label_probabilities[phrase.id], partners[phrase.id] is not None
    for node_id, probability in found.edge_probabilities.items():
        if partners[node_id]:
            yield "edge labels", probability, tree.nodes[node_id].edge == partners[node_id].edge


def with_marks(decisions):
    """Adds to each decision of a sentence whether the window marks it."""
    ranked = enumerate(sorted(decisions, key=lambda each: each[1]))
    return [(*each, rank < MOST_MARKS and each[1] < MARKED_BELOW) for rank, each in ranked]


def judged_whole(found, gold, scheme):
    """The chance that the window gives a whole parse, and whether its brackets, tags and labels are right."""
    tree, goal = found.tree, Goal(gold)
    bare = tree.without_phrases(phrase.id for phrase in tree.phrases)
    bare = bare.with_nodes(*(word._replace(tag="", edge="", parent=ROOT) for word in bare.words))
    chance = chance_of_all(answered(Draft(bare), found, scheme).guessed, found.probability)
    return chance, not (goal.bracket_errors(tree) or goal.wrong_tags(tree) or [*goal.wrong_edges(tree)])


def clause_level_edges(model, trees):
    """The share of right edge labels below clauses, given the right trees."""
    right = []
    for tree in trees:
        below = [
            node
            for phrase in tree.phrases
            if phrase.category in model.scheme.clauses
            for node in tree.children(phrase.id)
        ]
        found = model.label_edges(tree, [node.id for node in below])
        right += [
            found.tree.nodes[node.id].edge == node.edge
            for node in below
            if node.id in found.edge_probabilities
        ]
    return 100 * np.mean(right)


def panel(title, curves, left):
    def point(probability, accuracy):
        return f"{left + 220 * probability:.1f},{250 - 220 * accuracy:.1f}"

    yield f'<text x="{left + 110}" y="20" text-anchor="middle">{title}</text>'
    yield f'<path d="M{point(0, 1)} {point(0, 0)} {point(1, 0)}M{point(0, 0)} {point(1, 1)}" '
    yield 'fill="none" stroke="#999"/>'
    for tick in (0, 0.5, 1):
        yield f'<text x="{left + 220 * tick}" y="266" text-anchor="middle">{tick}</text>'
        yield f'<text x="{left - 6}" y="{254 - 220 * tick}" text-anchor="end">{tick}</text>'
    yield f'<text x="{left + 110}" y="284" text-anchor="middle">probability</text>'
    yield f'<text transform="translate({left - 34},140) rotate(-90)" text-anchor="middle">share right</text>'
    for number, (kind, (probabilities, right, _)) in enumerate(curves.items()):
        bins = np.minimum((probabilities * 10).astype(int), 9)
        points = [
            point(probabilities[bins == b].mean(), right[bins == b].mean())
            for b in range(10)
            if sum(bins == b) >= 20
        ]
        style = (
            f'stroke="{COLOURS[kind]}" stroke-width="2" stroke-dasharray="{["none", "6 3", "2 2"][number]}"'
        )
        yield f'<polyline points="{" ".join(points)}" fill="none" {style}/>'
        yield f'<path d="M{left + 10},{41 + 16 * number}h22" {style}/>'
        yield f'<text x="{left + 38}" y="{45 + 16 * number}">{kind}</text>'


if __name__ == "__main__":
    arguments = command_line(__doc__, ["de-squoia", "en-masc"])
    arguments.add_argument("--plot", type=Path)
    options, drawn = arguments.parse_args(), []
    for number, corpus in enumerate(options.corpora):
        model, dev = (
            load_model(options.model or MODELS[corpus]),
            trees_of(options.folder, corpus, "dev")[:: options.every],
        )
        parsed = [(model.parse(words_of(tree))[0], tree) for tree in dev]
        decisions = [decision for pair in parsed for decision in with_marks([*judged(*pair)])]
        chances, right = np.array([judged_whole(*pair, model.scheme) for pair in parsed]).T
        whole = {"%_expected_right": 100 * chances.mean(), "%_right": 100 * right.mean()}
        show(f"{corpus}, sentences", calibration_error=f"{calibration_error(chances, right):.3f}", **whole)
        curves = {kind: np.array([each[1:] for each in decisions if each[0] == kind]).T for kind in COLOURS}
        for kind, (probabilities, right, marks) in [
            *curves.items(),
            ("all", np.hstack(list(curves.values()))),
        ]:
            marked, visited = marks == 1, probabilities < DOUBTFUL_BELOW
            shares = {
                "marks_a_sentence": marked.sum() / len(dev),
                "%_of_marks_wrong": 100 * (1 - right[marked].mean()),
                "%_of_errors_marked": 100 * marked[right == 0].mean(),
                "%_of_errors_visited": 100 * visited[right == 0].mean(),
            }
            show(
                f"{corpus}, {kind}",
                calibration_error=f"{calibration_error(probabilities, right):.3f}",
                **shares,
            )
        show(f"{corpus}, right trees", edge_labels_below_clauses=clause_level_edges(model, dev))
        drawn += panel(corpus, curves, 55 + 300 * number)
    if options.plot:
        size = f'width="{300 * len(options.corpora)}" height="295"'
        head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">'
        head += f'<rect {size} fill="white"/>'
        options.plot.write_text("\n".join([head, *drawn, "</svg>\n"]), encoding="utf-8")
