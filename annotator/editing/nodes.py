"""Questions about nodes that many edits ask."""

from collections.abc import Iterable, Iterator, Sequence

from parsers.trees import ROOT, Node, Tree, Word
from parsers.trees.scheme import Scheme

_LONGEST_QUOTE = 6  # words


def terminals_below(tree: Tree, node_ids: Iterable[int]) -> list[Word]:
    """The terminals at or below these nodes, in the order of the text."""
    found = set()
    for node_id in node_ids:
        found |= {node_id, *(node.id for node in tree.walk(node_id))}
    return [word for word in tree.terminals if word.id in found]


def is_stray_punctuation(node: Node, scheme: Scheme) -> bool:
    """Whether this is punctuation that hangs from the root because the scheme wants it there."""
    at_root = scheme.punctuation_at_root and node.parent == ROOT
    return at_root and isinstance(node, Word) and node.tag in scheme.punctuation


def contents(tree: Tree, scheme: Scheme) -> dict[int, frozenset[int]]:
    """For each node, the ids of the words by which its bracket is compared: all but punctuation."""
    marks, nothing = scheme.punctuation, frozenset[int]()
    found = {
        word.id: nothing if word.empty or word.tag in marks else frozenset((word.id,))
        for word in tree.terminals
    }
    for node in reversed(list(tree.walk())):
        if node.id not in found:
            found[node.id] = nothing.union(*[found[child.id] for child in tree.children(node.id)])
    return found


def wordless_path(tree: Tree, node: Node) -> list[Node]:
    """The node and the phrases above it, as far as they hold only empty elements."""
    return [each for each in (node, *tree.ancestors(node.id)) if not tree.positions(each.id)]


def lineage(tree: Tree, node_id: int) -> list[int]:
    """The ids from the root down to a node's parent."""
    return [ROOT, *reversed([phrase.id for phrase in tree.ancestors(node_id)])]


def common_parent(tree: Tree, node_ids: Iterable[int]) -> int:
    """The lowest phrase above all these nodes, or the root."""
    generations = zip(*(lineage(tree, node_id) for node_id in node_ids), strict=False)
    return [ROOT, *(ids[0] for ids in generations if len(set(ids)) == 1)][-1]


def quote(tree: Tree, node_ids: Iterable[int]) -> str:
    """The words of these nodes in quotation marks, with dots for a gap and for the middle of many."""
    terminals = terminals_below(tree, node_ids)
    return quoted(list(_with_gaps(tree, terminals)) or [word.text for word in terminals])


def quoted(parts: Sequence[str]) -> str:
    if len(parts) > _LONGEST_QUOTE:
        parts = [*parts[:2], "…", *parts[-2:]]
    return "“" + " ".join(parts).replace("… …", "…") + "”"


def _with_gaps(tree: Tree, terminals: list[Word]) -> Iterator[str]:
    chosen = {word.id for word in terminals}
    started = skipped = False
    for word in tree.words:
        if word.id in chosen:
            yield from ["…", word.text] if skipped else [word.text]
            started, skipped = True, False
        elif started and any(map(str.isalnum, word.text)):
            skipped = True


def describe(tree: Tree, node_id: int) -> str:
    """A node as a message names it."""
    if node_id == ROOT:
        return "the root"
    node, words = tree.nodes[node_id], quote(tree, [node_id])
    return words if isinstance(node, Word) else f"the {node.category or 'phrase'} {words}"


def counted(count: int, noun: str, ending: str = "s") -> str:
    return f"{count:,} {noun}{'' if count == 1 else ending}"
