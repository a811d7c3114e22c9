"""What is to be inserted, read from brackets such as (NP-SBJ *) or (SBAR (-NONE- 0) (S=s *T*))."""

import re
from dataclasses import dataclass, field

from parsers.errors import InputError
from parsers.trees import ROOT, Node, Phrase, Word
from parsers.trees.notation import EMPTY_TAG, parse_label, split_coindex, unescape_word
from parsers.trees.scheme import Scheme

_TOKEN = re.compile(r"\(\s*([^\s()]*)|(\))|([^\s()]+)")
_NAMED = re.compile(r"(.+)=([^\W\d][\w-]*)")
_EMPTY = re.compile(r"0|\*.*")
_EXAMPLE = "Write it like *T*, (NP-SBJ *) or (DT the)."


@dataclass
class Subtree:
    nodes: list[Node] = field(default_factory=list)  # numbered from 1, each before its children
    names: dict[str, int] = field(default_factory=dict)


def split_name(text: str) -> tuple[str, str]:
    """NP=a as its label and its name, which may be empty."""
    match = _NAMED.fullmatch(text)
    return (match[1], match[2]) if match else (text, "")


def parse_subtree(text: str, scheme: Scheme) -> Subtree:
    """Raises InputError. A word that is 0 or begins with * is an empty element, unless it has a known tag."""
    subtree, path = Subtree(), [ROOT]
    tokens = _TOKEN.findall(text)
    for index, (label, closing, word) in enumerate(tokens):
        if (len(path) == 1 and index) or (closing and (not index or tokens[index - 1][0])):
            raise InputError(f"“{text}” is not one tree with something in each bracket. {_EXAMPLE}")
        if closing:
            path.pop()
            continue
        spelling, name = split_name(word or label)
        if not word:
            path.append(_add_phrase(subtree, spelling, path[-1]))
        else:
            is_alone = (
                index > 0 and bool(tokens[index - 1][0]) and tokens[index + 1 : index + 2] == [("", ")", "")]
            )
            _add_terminal(subtree, spelling, path[-1], is_alone, scheme)
        if name:
            subtree.names[name] = len(subtree.nodes)
    if len(path) > 1 or not subtree.nodes:
        raise InputError(
            f"“{text}” lacks a closing bracket." if text.strip() else f"Say what to insert. {_EXAMPLE}"
        )
    return subtree


def _add_phrase(subtree: Subtree, label: str, parent: int) -> int:
    category, edge, coindex, gap_index = parse_label(label)
    if not category:
        raise InputError(f"Each bracket needs a label. {_EXAMPLE}")
    if coindex is not None or gap_index is not None:
        raise _index_refused(label)
    subtree.nodes.append(Phrase(len(subtree.nodes) + 1, category, parent, edge))
    return len(subtree.nodes)


def _add_terminal(subtree: Subtree, text: str, parent: int, is_alone: bool, scheme: Scheme) -> None:
    """A bracket that holds nothing but this word may turn out to be its tag."""
    above = subtree.nodes[-1] if is_alone else None
    has_tag = above is not None and (above.label in (EMPTY_TAG, *scheme.tags) or not _EMPTY.fullmatch(text))
    if above and has_tag:
        is_empty = above.label == EMPTY_TAG
        subtree.nodes[-1] = Word(
            above.id, unescape_word(text), above.label, above.parent, above.edge, empty=is_empty
        )
    elif is_empty := bool(_EMPTY.fullmatch(text)):
        subtree.nodes.append(Word(len(subtree.nodes) + 1, text, EMPTY_TAG, parent, empty=True))
    else:
        raise InputError(
            f"“{text}” is no empty element, and has no tag. {_EXAMPLE} A phrase goes above or below."
        )
    if is_empty and split_coindex(text)[1] is not None:
        raise _index_refused(text)


def _index_refused(text: str) -> InputError:
    return InputError(
        f"The index of “{text}” may be taken in a sentence. Leave it out, and co-index the new node."
    )
