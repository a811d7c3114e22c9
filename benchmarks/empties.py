"""Empty elements and their antecedents on en-masc dev, by the measures of Johnson (2002).

python -m benchmarks.empties FOLDER

An element is right if its text, the category above it and its place between the words are. With antecedents,
the category and the words of the phrase that shares its index must be right too.
"""

from collections import Counter

from benchmarks.corpora import command_line, show, trees_of, words_of
from parsers import load_model
from parsers.evaluation.parseval import ignored_positions
from parsers.labelling.empties.slots import without_empties


def elements(tree, marks):
    indexed = {
        p.coindex: (p.category, tree.positions(p.id) - marks) for p in tree.phrases if p.coindex is not None
    }
    passed = 0
    for word in tree.terminals:
        if word.empty:
            yield (
                word.text,
                next((node.label for node in tree.ancestors(word.id)), ""),
                passed,
                indexed.get(word.coindex),
            )
        else:
            passed += tree.positions(word.id).isdisjoint(marks)


def scores(pairs):
    found = {}
    for title, fields in (("elements", 3), ("with_antecedents", 4)):
        both = wanted = proposed = 0
        for gold, test in pairs:
            want, got = (
                Counter(each[:fields] for each in elements(tree, ignored_positions(gold)))
                for tree in (gold, test)
            )
            both, wanted, proposed = (
                both + (want & got).total(),
                wanted + want.total(),
                proposed + got.total(),
            )
        found |= {f"{title}_precision": 100 * both / proposed, f"{title}_recall": 100 * both / wanted}
    return found


def stripped(tree):
    bare = without_empties(tree)
    return bare.with_nodes(*(phrase._replace(coindex=None) for phrase in bare.phrases))


if __name__ == "__main__":
    options = command_line(__doc__, ["en-masc"]).parse_args()
    model, dev = (
        load_model(options.model or "en"),
        trees_of(options.folder, "en-masc", "dev")[:: options.every],
    )
    show("right trees", **scores([(tree, model.with_empty_elements(stripped(tree)).tree) for tree in dev]))
    parses = (model.parse(words_of(tree), parser="maxent")[0].tree for tree in dev)
    show(
        "maxent's trees",
        **scores(
            [(tree, model.with_empty_elements(parse).tree) for tree, parse in zip(dev, parses, strict=True)]
        ),
    )
