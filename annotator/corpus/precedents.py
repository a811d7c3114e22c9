"""How the same words, or the same tags, were annotated elsewhere."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from annotator.corpus.context import GAP, Location, brackets_of
from annotator.corpus.query.parser import MAX_NODES, row_of
from annotator.corpus.query.syntax import Attribute, Description, Query
from annotator.editing.errors import EditError
from annotator.editing.nodes import common_parent, is_stray_punctuation, lineage, terminals_below
from annotator.project import Status
from parsers.trees import ROOT, Node, Phrase, Tree, Word
from parsers.trees.scheme import Scheme


@dataclass
class Precedent:
    """One way to annotate them."""

    brackets: str  # without words
    example: Tree  # only that part of a sentence
    locations: list[Location] = field(default_factory=list)
    uses: Counter[str] = field(default_factory=Counter)  # such as "MO in S"

    @property
    def use_text(self) -> str:
        return ", ".join(f"{use} ×{count:,}" for use, count in self.uses.most_common())


def status_to_search(is_any_done: bool, everywhere: bool) -> Status | None:
    """An imported treebank is all that there is to go by until a sentence is marked done."""
    return Status.DONE if is_any_done and not everywhere else None


def row_query(texts: Sequence[str], by_tags: bool) -> Query:
    """Words in any case, or tags. GAP stands for any words."""
    descriptions: list[Description] = []
    after_gap = []
    for index, text in enumerate(texts):
        if text == GAP and 0 < index < len(texts) - 1:
            after_gap.append(len(descriptions))
        else:
            descriptions.append(Description(attributes=(Attribute("tag" if by_tags else "word", (text,)),)))
    if not 0 < len(descriptions) <= MAX_NODES:
        raise EditError(f"Precedents are sought for 1 to {MAX_NODES} words.")
    return Query(" ".join(texts), row_of(descriptions, after_gap), ignore_case=not by_tags, is_plain=True)


def selected_row(tree: Tree, node_ids: Iterable[int], by_tags: bool, scheme: Scheme) -> list[str]:
    """The words or tags at and below these nodes, for `row_query`."""
    chosen = {word.id for word in terminals_below(tree, node_ids)}
    runs = [(is_in, list(run)) for is_in, run in groupby(tree.words, lambda word: word.id in chosen)]
    texts: list[str] = []
    for number, (is_in, run) in enumerate(runs):
        if is_in or 0 < number < len(runs) - 1:
            is_gap = not is_in and not all(is_stray_punctuation(word, scheme) for word in run)
            texts += [GAP] if is_gap else [word.tag if by_tags else word.text for word in run]
    return texts


def gather(found: Iterable[tuple[Tree, Location]], scheme: Scheme) -> list[Precedent]:
    precedents = []
    for tree, location in found:
        part, use = excerpt(tree, location.nodes, scheme)
        brackets = " ".join(brackets_of(part, top.id, words=False) for top in part.children())
        precedents.append(Precedent(brackets, part, [location], Counter([use])))
    return joined(precedents)


def joined(precedents: Iterable[Precedent]) -> list[Precedent]:
    """Those that are alike as one, the commonest first. The first of each kind takes in the others."""
    known: dict[str, Precedent] = {}
    for precedent in precedents:
        if (first := known.setdefault(precedent.brackets, precedent)) is not precedent:
            first.locations += precedent.locations
            first.uses += precedent.uses
    return sorted(known.values(), key=lambda precedent: -len(precedent.locations))


def excerpt(tree: Tree, word_ids: Collection[int], scheme: Scheme) -> tuple[Tree, str]:
    """The structure over these words, with dots for what else its phrases hold; and where it is attached."""
    core = [i for i in word_ids if not is_stray_punctuation(tree.nodes[i], scheme)] or list(word_ids)
    chosen = frozenset().union(*map(tree.positions, core))
    chosen |= {position for position, word in enumerate(tree.words) if word.tag in scheme.punctuation}
    top = core[0] if len(core) == 1 else common_parent(tree, core)
    while top != ROOT and (parent := tree.nodes[top].parent) != ROOT and tree.positions(parent) <= chosen:
        top = parent
    kept = {*core, *(node_id for word_id in core for node_id in lineage(tree, word_id))}
    nodes: dict[int, Node] = {}
    for node in tree.walk(top) if top == ROOT else (tree.nodes[top], *tree.walk(top)):
        is_inner = node.parent in nodes and tree.positions(node.parent) <= chosen
        if node.id in kept or (is_inner and not tree.positions(node.id)):
            nodes[node.id] = node._replace(coindex=None, secondary=(), comment="")
    for phrase in [node for node in nodes.values() if isinstance(node, Phrase)]:
        others = (c for c in tree.children(phrase.id) if c.id in nodes or not tree.positions(c.id) <= chosen)
        for is_kept, run in groupby(list(others), lambda child: child.id in nodes):
            if not is_kept:
                first = terminals_below(tree, [next(run).id])[0]
                nodes[first.id] = Word(first.id, GAP, parent=phrase.id, empty=True)
    if top != ROOT:
        nodes[top] = nodes[top]._replace(parent=ROOT, edge="")
    terminals = tuple(own for word in tree.terminals if isinstance(own := nodes.get(word.id), Word))
    phrases = tuple(node for node in nodes.values() if isinstance(node, Phrase))
    is_whole = top != ROOT and tree.positions(top) <= chosen
    return replace(tree, terminals=terminals, phrases=phrases), _use(tree, top) if is_whole else "no phrase"


def _use(tree: Tree, node_id: int) -> str:
    node = tree.nodes[node_id]
    return "at the root" if node.parent == ROOT else f"{node.edge} in {tree.nodes[node.parent].label}".strip()
