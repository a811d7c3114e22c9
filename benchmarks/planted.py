"""How many of 200 planted errors stand among the first 200 findings of `annotator check`.

Half are labels (tags, categories and edge labels in turn) and half attachments, each in a sentence of its
own. A wrong label is drawn from those that the corpus has under the same parent, by their frequency, so the
scheme allows it. A wrong attachment takes a node up to its grandparent, or down into a neighbouring phrase.
An error counts as found if a finding names its node, or the phrase that the node left or joined.
"""

import random
import time
from collections import Counter, defaultdict

from annotator.corpus.checking.whole import check_corpus
from annotator.corpus.sources import InMemoryCorpus, scheme_of
from annotator.editing import structure
from annotator.editing.corrections import with_field
from annotator.editing.errors import EditError
from annotator.editing.fields import Field, label_slot
from benchmarks.corpora import MODELS, command_line, show, trees_of
from parsers.trees import ROOT, Phrase

ERRORS = 200
KINDS = ("attachment", Field.TAG, "attachment", Field.CATEGORY, "attachment", Field.EDGE)


def candidates(tree, scheme):
    nodes = (node for node in tree.walk() if node.parent != ROOT and node.label not in scheme.punctuation)
    return [node for node in nodes if tree.positions(node.id)]


def fields_of(node):
    return [label_slot(node).field, *[Field.EDGE] * bool(node.edge)]


def relabelled(tree, node, field, labels, draw):
    pool = labels[field, tree.nodes[node.parent].label] if field in fields_of(node) else []
    others = [label for label in pool if label != getattr(node, field)]
    return others and (tree.with_nodes(with_field(node, field, draw.choice(others))), {node.id})


def reattached(tree, node, scheme, draw):
    sisters = [each for each in tree.children(node.parent) if each in candidates(tree, scheme)]
    place = sisters.index(node)
    beside = [each for each in sisters[max(place - 1, 0) : place + 2] if each is not node]
    targets = [each.id for each in beside if isinstance(each, Phrase)]
    if place in (0, len(sisters) - 1) and (grandparent := tree.nodes[node.parent].parent) != ROOT:
        targets.append(grandparent)
    if not beside or not targets:
        return None
    try:
        target = draw.choice(targets)
        return structure.move(tree, [node.id], target, scheme), {node.id, node.parent, target}
    except EditError:
        return None


def plant(trees, seed):
    """The trees with their errors, and for each such sentence's key the error's kind and nodes."""
    trees, draw, scheme = list(trees), random.Random(seed), scheme_of(InMemoryCorpus(trees))
    labels, planted = defaultdict(list), {}
    for tree in trees:
        for node in candidates(tree, scheme):
            for field in fields_of(node):
                labels[field, tree.nodes[node.parent].label].append(getattr(node, field))
    while len(planted) < ERRORS:
        index, kind = draw.randrange(len(trees)), KINDS[len(planted) % len(KINDS)]
        tree = trees[index]
        if index + 1 not in planted and (nodes := candidates(tree, scheme)):
            node = draw.choice(nodes)
            if kind == "attachment":
                result = reattached(tree, node, scheme, draw)
            else:
                result = relabelled(tree, node, kind, labels, draw)
            if result:
                trees[index], planted[index + 1] = result[0], (kind, result[1])
    return trees, planted


def found_among(findings, planted):
    locations = (finding.location for finding in findings if finding.location.key in planted)
    keys = {location.key for location in locations if planted[location.key][1].intersection(location.nodes)}
    return Counter(str(planted[key][0]) for key in keys)


def main():
    parser = command_line(__doc__, ["de-squoia", "de-pcc", "en-masc"])
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=1, help="with 0, the model is not asked")
    options = parser.parse_args()
    for corpus in options.corpora:
        trees, planted = plant(trees_of(options.folder, corpus, "dev")[:: options.every], options.seed)
        start = time.perf_counter()
        model = options.model or MODELS[corpus]
        _, findings = check_corpus(InMemoryCorpus(trees), model, options.jobs, lambda *progress: None)
        found, kinds = found_among(findings[:ERRORS], planted), Counter(str(k) for k, _ in planted.values())
        show(
            f"{corpus} dev, {len(trees)} sentences",
            in_the_first_200=found.total(),
            **{kind: f"{found[kind]}/{count}" for kind, count in kinds.items()},
            in_all=f"{found_among(findings, planted).total()} in {len(findings)} findings",
            seconds=time.perf_counter() - start,
        )


if __name__ == "__main__":
    main()
