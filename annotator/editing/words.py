"""Edits of the text: correcting, splitting, joining and removing words; splitting and joining sentences."""

from collections.abc import Collection
from dataclasses import replace

from annotator.editing.errors import EditError
from annotator.editing.links import renumbered
from annotator.editing.nodes import lineage
from annotator.editing.structure import keep_terminals
from annotator.formats.losses import SPELLING_PREFIXES
from parsers.trees import ROOT, Node, Phrase, SecondaryEdge, Tree, Word


def correct_word(tree: Tree, word_id: int, text: str) -> Tree:
    """Change a word's spelling. Spaces in `text` split it: the new words have no tag, but the same parent."""
    place = _place(tree, word_id)
    word = tree.terminals[place]
    if text == word.text:  # some formats allow a space inside a word
        return tree
    if not text.split():
        return remove_terminals(tree, [word_id])
    first, *rest = text.split()
    tag = word.tag if word.empty else ""
    added = [Word(tree.next_id + i, part, tag, word.parent, empty=word.empty) for i, part in enumerate(rest)]
    terminals = (*tree.terminals[:place], word._replace(text=first), *added, *tree.terminals[place + 1 :])
    return replace(tree, terminals=terminals)


def join_words(tree: Tree, word_id: int, count: int = 2) -> Tree:
    """Make one word of `count` words. It keeps the labels and the parent of the first."""
    place = _place(tree, word_id)
    parts = tree.terminals[place : place + count]
    if len(parts) < count:
        raise EditError("There is no next word to join with.")
    if any(part.empty for part in parts):
        raise EditError("An empty element cannot be joined with a word.")
    joined = parts[0]._replace(text="".join(part.text for part in parts))
    return remove_terminals(tree.with_nodes(joined), [part.id for part in parts[1:]])


def remove_terminals(tree: Tree, word_ids: Collection[int]) -> Tree:
    kept = [word for word in tree.terminals if word.id not in word_ids]
    if not kept or (tree.words and all(word.empty for word in kept)):
        raise EditError("A sentence needs at least one word.")
    return renumbered(tree, keep_terminals(tree, kept))


def split_sentence(tree: Tree, word_id: int) -> tuple[Tree, Tree]:
    """Begin a second sentence at this word. Phrases and links that reach across the cut go."""
    place = _place(tree, word_id)
    sides = tree.terminals[:place], tree.terminals[place:]
    if any(all(word.empty for word in side) for side in sides):
        raise EditError("Select the word that is to begin the new sentence; it cannot be the first.")
    left, right = ({parent for word in side for parent in lineage(tree, word.id)} for side in sides)
    cut = tree.without_phrases(left & right - {ROOT})
    first = renumbered(tree, keep_terminals(cut, cut.terminals[:place]))
    second = renumbered(tree, keep_terminals(cut, cut.terminals[place:]))
    # Other attributes, such as a source reference, describe the sentence as it was and stay with the first.
    spelling = tuple(pair for pair in tree.attributes if pair[0].startswith(SPELLING_PREFIXES))
    return first, Tree(second.terminals, second.phrases, attributes=spelling)


def join_sentences(first: Tree, second: Tree) -> Tree:
    """One sentence with the id of the first. The second's node ids and indices are shifted to stay apart."""
    shift = first.next_id - 1
    numbers = [node.coindex for node in first.nodes.values()] + [p.gap_index for p in first.phrases]
    index_shift = max(filter(None, numbers), default=0)

    def new_id(node_id: int) -> int:
        return ROOT if node_id == ROOT else node_id + shift

    def new_index(number: int | None) -> int | None:
        return None if number is None else number + index_shift

    def shifted(node: Node) -> Node:
        secondary = tuple(SecondaryEdge(edge.label, new_id(edge.parent)) for edge in node.secondary)
        node = node._replace(id=new_id(node.id), parent=new_id(node.parent), secondary=secondary)
        node = node._replace(coindex=new_index(node.coindex))
        return node if isinstance(node, Word) else node._replace(gap_index=new_index(node.gap_index))

    added = [shifted(node) for node in second.nodes.values()]
    return replace(
        first,
        terminals=(*first.terminals, *(node for node in added if isinstance(node, Word))),
        phrases=(*first.phrases, *(node for node in added if isinstance(node, Phrase))),
        comments=first.comments + second.comments,
    )


def _place(tree: Tree, word_id: int) -> int:
    return [word.id for word in tree.terminals].index(word_id)
