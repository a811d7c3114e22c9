"""Trees and file text as a project stores them. This is part of the file format: only ever add to it."""

import json
from pathlib import Path
from typing import Any

from annotator.project.errors import DamagedProjectError
from parsers.trees import Node, Phrase, SecondaryEdge, Tree, Word

# Spelt out, so that a change to the classes cannot silently change the files.
_WORD_FIELDS = ("id", "text", "tag", "parent", "edge", "lemma", "morphology", "empty", "coindex")
_PHRASE_FIELDS = ("id", "category", "parent", "edge", "lemma", "morphology", "coindex", "gap_index")
_SHARED_FIELDS = ("secondary", "comment", "attributes")
assert Word._fields == _WORD_FIELDS + _SHARED_FIELDS and Phrase._fields == _PHRASE_FIELDS + _SHARED_FIELDS

_WORD_CORE, _PHRASE_CORE = 5, 4  # most nodes have nothing beyond their edge label, and are cut there
_WORD_REST, _PHRASE_REST = Word(1, "")[_WORD_CORE:], Phrase(1, "")[_PHRASE_CORE:]
_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False).encode


def encode_tree(tree: Tree) -> str:
    words = [word[:_WORD_CORE] if word[_WORD_CORE:] == _WORD_REST else word for word in tree.terminals]
    phrases = [node[:_PHRASE_CORE] if node[_PHRASE_CORE:] == _PHRASE_REST else node for node in tree.phrases]
    return storable(_encode([tree.id, words, phrases, tree.comments, tree.attributes]))


def checked_tree(text: str, project: Path, key: int) -> Tree:
    """A damaged file can hold text that is no tree, and SQLite does not notice."""
    try:
        tree = decode_tree(text)
        tree.validate()
    except (ValueError, TypeError, LookupError) as error:
        raise DamagedProjectError(project, f"sentence {key}: {error}") from error
    return tree


def decode_tree(text: str) -> Tree:
    sentence_id, words, phrases, comments, attributes = json.loads(text)
    return Tree(
        tuple(_node(Word, fields, _WORD_CORE, _WORD_REST) for fields in words),
        tuple(_node(Phrase, fields, _PHRASE_CORE, _PHRASE_REST) for fields in phrases),
        sentence_id,
        tuple(comments),
        tuple(map(tuple, attributes)),
    )


def _node(kind: type[Node], fields: list[Any], core: int, rest: tuple[Any, ...]) -> Any:
    if len(fields) == core:
        return tuple.__new__(kind, (*fields, *rest))
    *first, secondary, comment, attributes = fields
    edges = tuple(SecondaryEdge(*edge) for edge in secondary)
    return kind._make((*first, edges, comment, tuple(map(tuple, attributes))))


def words_of(tree: Tree) -> str:
    """What the sentence list shows and the text filter searches."""
    words = [word.text for word in tree.terminals if not word.empty] or [word.text for word in tree.terminals]
    return storable(" ".join(words))


def storable(text: str) -> str:
    """SQLite takes no lone surrogates, which file names and the clipboard can bring in."""
    return text if text.isascii() else text.encode("utf-8", "replace").decode()


def encode_text(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


def decode_text(data: bytes) -> str:
    return data.decode("utf-8", "surrogatepass")
