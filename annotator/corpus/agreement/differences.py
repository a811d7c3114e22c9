"""The differences between any number of trees, cut so that each can be decided by itself.

Phrases that cross one another belong to one difference. Whichever sides are then chosen, no two phrases
of the result cross, so it is a tree.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from itertools import combinations, pairwise, product
from typing import TYPE_CHECKING, NamedTuple

from annotator.corpus.agreement import wording
from annotator.corpus.agreement.matching import ABSENT, A, Alignment, MatchedNode, wordless_tops
from annotator.editing.fields import Field
from parsers.trees import Word

if TYPE_CHECKING:
    import networkx as nx

PHRASE, ATTACHMENT, EMPTY = "phrase", "attachment", "empty element"


class Chain(NamedTuple):
    """The nodes of one tree that share an index, each with the field that holds it."""

    side: int
    number: int
    members: frozenset[tuple[MatchedNode, str]]


Aspect = MatchedNode | Chain | tuple[MatchedNode, Field]
"""What can be taken from any side: whether a node is there and what it covers; an index; a field.

The fields of a node that some trees lack go with the node.
"""
Alternatives = tuple[tuple[int, ...], ...]
"""The sides, grouped by what they have. The largest group comes first."""


class Difference(NamedTuple):
    kind: str  # PHRASE, ATTACHMENT, EMPTY, or the noun of a field
    words: str  # what it is about, quoted
    texts: tuple[str, ...]  # what each side has
    alternatives: Alternatives
    nodes: tuple[MatchedNode, ...]  # where to look
    aspects: frozenset[Aspect]
    field: Field | None = None

    def ids(self, side: int) -> list[int]:
        return [matched[side] for matched in self.nodes if matched[side] != ABSENT]


def differences(alignment: Alignment) -> list[Difference]:
    """In the order of the text."""
    import networkx as nx  # slow to import, and a team's window would wait for that

    def place(difference: Difference) -> tuple[int, int]:
        words = {p for matched in difference.nodes for extent in alignment.extents(matched) for p in extent}
        return min(words, default=len(alignment.trees[A].words)), -len(words)

    structural = [_described(alignment, part) for part in nx.connected_components(_structure(alignment))]
    return sorted([*structural, *_of_fields(alignment)], key=place)


def chains(alignment: Alignment) -> list[Chain]:
    members = defaultdict(set)
    for side, tree in enumerate(alignment.trees):
        for node, name in product(tree.nodes.values(), ("coindex", "gap_index")):
            if (number := getattr(node, name, None)) is not None:
                members[side, number].add((alignment.by_id[side][node.id], name))
    return [Chain(side, number, frozenset(each)) for (side, number), each in members.items()]


def plain_fields(alignment: Alignment, matched: MatchedNode) -> list[Field]:
    """Those of this node that hold a text."""
    is_word = isinstance(alignment.node(matched, matched.sides[0]), Word)
    return [Field.TAG if is_word else Field.CATEGORY, Field.MORPHOLOGY, Field.LEMMA, Field.EDGE]


def _grouped(values: Iterable[Hashable]) -> Alternatives:
    sides = defaultdict(list)
    for side, value in enumerate(values):
        sides[value].append(side)
    return tuple(sorted(map(tuple, sides.values()), key=len, reverse=True))


# Structure


def _structure(alignment: Alignment) -> "nx.Graph":
    """The aspects that differ, joined where they must be decided together."""
    import networkx as nx

    extents = {each: alignment.extents(each) for each in alignment.matched if not alignment.is_shared(each)}
    graph = nx.Graph()
    graph.add_nodes_from(extents)
    for one, other in combinations(extents, 2):
        if any(a & b and not (a <= b or b <= a) for a, b in product(extents[one], extents[other])):
            graph.add_edge(one, other)
    between_words: dict[int, list[MatchedNode | None]] = defaultdict(list)
    for tree, by_id in zip(alignment.trees, alignment.by_id, strict=True):
        for place, tops in wordless_tops(tree).items():
            for top in (top for top in tops if by_id[top.id] in graph):
                parts = (top.parent, top.id, *(node.id for node in tree.walk(top.id)))
                between_words[place] += filter(graph.has_node, map(by_id.get, parts))
    for aspects in between_words.values():
        graph.add_edges_from(pairwise(aspects))
    _add_chains(alignment, graph)
    return graph


def _add_chains(alignment: Alignment, graph: "nx.Graph") -> None:
    """The numbers do not count, only who shares one."""
    every = chains(alignment)
    holders = Counter(chain.members for chain in every)
    disputed = [chain for chain in every if holders[chain.members] < len(alignment.trees)]
    graph.add_nodes_from(disputed)
    graph.add_edges_from((a, b) for a, b in combinations(disputed, 2) if a.members & b.members)
    graph.add_edges_from(
        (chain, matched) for chain in disputed for matched, _ in chain.members if ABSENT in matched
    )


def _content(alignment: Alignment, aspects: Collection[Aspect], side: int) -> Hashable:
    """What taking this side puts into the result."""
    content: set[Hashable] = set()
    for aspect in aspects:
        if isinstance(aspect, Chain) and aspect.side == side:
            content.add(aspect.members)
        elif isinstance(aspect, MatchedNode) and side in aspect.sides:
            fields = [*plain_fields(alignment, aspect), Field.SECONDARY] if ABSENT in aspect else []
            values = (_value(alignment, aspect, side, field) for field in fields)
            content.add((aspect, alignment.extent(aspect, side), *values))
    return frozenset(content)


def _described(alignment: Alignment, aspects: Collection[Aspect]) -> Difference:
    sides, nodes = alignment.sides, [matched for matched in alignment.matched if matched in aspects]
    alternatives = _grouped(_content(alignment, aspects, side) for side in sides)
    phrases = [matched for matched in nodes if any(alignment.extents(matched))]
    kind, shown = ATTACHMENT, _moved(alignment, phrases)
    texts = [wording.places(alignment, shown, side) for side in sides]
    if phrases and not _tell_apart(texts, alternatives):
        kind, shown = PHRASE, phrases
        texts = [wording.phrases(alignment, shown, side) for side in sides]
    elif nodes and not phrases:
        kind, shown = EMPTY, [each for each in nodes if alignment.parent(each, each.sides[0]) not in nodes]
        texts = [wording.empties(alignment, shown, side) for side in sides]
    elif not nodes:
        linked = {matched for chain in aspects if isinstance(chain, Chain) for matched, _ in chain.members}
        kind, shown = Field.INDEX.noun, sorted(linked)
        texts = [wording.indices(alignment, shown, side) for side in sides]
    if nodes and not _tell_apart(texts, alternatives):
        texts = [wording.in_detail(alignment, shown, side) for side in sides]
    words = wording.words_of(alignment, shown)
    return Difference(kind, words, tuple(texts), alternatives, tuple(shown), frozenset(aspects))


def _tell_apart(texts: Sequence[str], alternatives: Alternatives) -> bool:
    return len({texts[sides[0]] for sides in alternatives}) == len(alternatives)


def _moved(alignment: Alignment, phrases: Collection[MatchedNode]) -> list[MatchedNode]:
    """The nodes that one of these phrases has gained or lost."""
    lost: set[MatchedNode] = set()
    for phrase in phrases:
        extents = alignment.extents(phrase)
        for side in phrase.sides if len(extents) > 1 else ():
            tree = alignment.trees[side]
            for child in tree.children(phrase[side]):
                if (words := tree.positions(child.id)) and any(map(words.isdisjoint, extents)):
                    lost.add(alignment.by_id[side][child.id])
    return [matched for matched in alignment.matched if matched in lost and ABSENT not in matched]


# Fields


def _value(alignment: Alignment, matched: MatchedNode, side: int, field: Field) -> Hashable:
    if field is Field.SECONDARY:
        return frozenset(alignment.secondary(matched, side))
    return str(getattr(alignment.node(matched, side), field))


def _of_fields(alignment: Alignment) -> Iterator[Difference]:
    """The edge label of a node that hangs elsewhere is no difference of its own: it goes with the parent."""
    sides = alignment.sides
    for matched in (matched for matched in alignment.matched if ABSENT not in matched):
        for field in (*plain_fields(alignment, matched), Field.SECONDARY):
            values = [_value(alignment, matched, side, field) for side in sides]
            if len(set(values)) == 1:
                continue
            parents = [alignment.parent(matched, side) for side in sides]
            if field is Field.EDGE and len(set(zip(parents, values, strict=True))) == len(set(parents)):
                continue
            texts = tuple(wording.field_text(alignment, matched, side, field) for side in sides)
            words, aspects = wording.words_of(alignment, [matched]), frozenset[Aspect]({(matched, field)})
            yield Difference(field.noun, words, texts, _grouped(values), (matched,), aspects, field)
