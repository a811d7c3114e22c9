"""A project that begins from nothing, on de-pcc; as figure 5 of Skut and Brants (1998).

python -m benchmarks.learning_curve FOLDER [--plot FILE.svg]

The project's labels are in lower case, so no shipped scheme fits them and all is derived from the trees.
It holds some sentences out, whereas the paper's two estimators learn from all. Structural match is with the
right tags given; F1 and tagging are from bare words. It runs without the multilingual encoder, and with it.
"""

import math
import os
from pathlib import Path

from benchmarks import estimators
from benchmarks.corpora import command_line, show, trees_of, words_of
from benchmarks.filling import selections
from benchmarks.updates import learning_project
from parsers.evaluation.parseval import evaluate, ignored_positions
from parsers.progress import Progress
from parsers.storage.pretrained import SWITCH
from parsers.training.corpus import Corpus
from parsers.trees.derive import scheme_for

SIZES = [20, 100, 500, 1400]
ESTIMATORS = ["paper's_maximum_entropy", "interpolated_trigrams"]
CURVES = {  # by the figure and the encoder's switch: title, colour and dashes
    ("tagging", "on"): ("tags, with the encoder", "#d55e00", "none"),
    ("tagging", "off"): ("tags, without", "#d55e00", "6 3"),
    ("F1", "on"): ("phrases (F1), with the encoder", "#0072b2", "none"),
    ("F1", "off"): ("phrases (F1), without", "#0072b2", "6 3"),
}
LOWEST, HIGHEST = 20, 100


def with_own_labels(tree):
    words = (word._replace(tag=word.tag.lower(), edge=word.edge.lower()) for word in tree.terminals)
    phrases = (each._replace(category=each.category.lower(), edge=each.edge.lower()) for each in tree.phrases)
    return tree.with_nodes(*words, *phrases)


def structural_match(model, trees, clauses):
    def unlabelled(tree, phrases, marks):
        return sorted(sorted(tree.positions(phrase.id) - marks) for phrase in phrases)

    matches = []
    for tree in trees:
        marks, tags = ignored_positions(tree), [word.tag.lower() for word in tree.words]
        for top, span in selections(tree, clauses, marks):
            found = model.fill(words_of(tree), span, tags)[0].tree
            right = [top, *(node for node in tree.walk(top.id) if node in tree.phrases)]
            matches.append(unlabelled(found, found.phrases, marks) == unlabelled(tree, right, marks))
    return 100 * sum(matches) / len(matches)


def plot(figures):
    def place(size, match):
        across = math.log(size / SIZES[0]) / math.log(SIZES[-1] / SIZES[0])
        return round(80 + 400 * across), round(260 - 240 * (match - LOWEST) / (HIGHEST - LOWEST), 1)

    yield '<svg xmlns="http://www.w3.org/2000/svg" width="520" height="310" '
    yield 'font-family="sans-serif" font-size="12">'
    yield '<rect width="520" height="310" fill="white"/>'
    for match in range(LOWEST, HIGHEST + 1, 10):
        y = place(SIZES[0], match)[1]
        yield f'<path d="M60,{y}H500" stroke="#ddd"/>'
        yield f'<text x="52" y="{y + 4}" text-anchor="end">{match}</text>'
    for size in SIZES:
        yield f'<text x="{place(size, 0)[0]}" y="278" text-anchor="middle">{size:,}</text>'
    yield '<text x="280" y="300" text-anchor="middle">sentences done</text>'
    yield '<text transform="translate(18,140) rotate(-90)" text-anchor="middle">right (%)</text>'
    for row, ((name, switch), (title, colour, dashes)) in enumerate(CURVES.items()):
        points = [place(size, figures[switch, size][name]) for size in SIZES]
        style = f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}"'
        yield f'<polyline points="{" ".join(f"{x},{y}" for x, y in points)}" {style}/>'
        yield from (f'<circle cx="{x}" cy="{y}" r="3" fill="{colour}"/>' for x, y in points)
        yield f'<path d="M262,{206 + 15 * row}h24" {style}/><text x="292" y="{210 + 15 * row}">{title}</text>'
    yield "</svg>\n"


if __name__ == "__main__":
    arguments = command_line(__doc__)
    arguments.add_argument("--plot", type=Path)
    options = arguments.parse_args()
    train, dev = (trees_of(options.folder, "de-pcc", part) for part in ("train", "dev"))
    dev, scheme, figures = dev[:: options.every], scheme_for(train), {}
    gold, tasks = list(map(with_own_labels, dev)), list(estimators.tasks(dev, scheme))
    for switch in ("off", "on"):
        os.environ[SWITCH] = switch
        with learning_project(map(with_own_labels, train), None) as learn:
            for size in SIZES:
                model, _, seconds = learn(size)
                scores = evaluate(gold, [model.parse(words_of(tree))[0].tree for tree in gold])
                found = figures[switch, size] = {"F1": scores.f1, "tagging": scores.tagging}
                found["structural_match"] = structural_match(model, dev, scheme.clauses)
                for name in ESTIMATORS if switch == "off" else ():
                    parser = estimators.TRAINERS[name](
                        Corpus(train[:size], scheme).examples, scheme, Progress()
                    )
                    found[name] = estimators.structural_match(parser, tasks)
                show(f"{size} sentences, encoder {switch}", **found, seconds=seconds)
    if options.plot:
        options.plot.write_text("\n".join(plot(figures)), encoding="utf-8")
