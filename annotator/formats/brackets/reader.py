"""From the brackets of one sentence to a tree, in any dialect."""

import re

from annotator.formats.brackets import leaves
from annotator.formats.brackets.dialect import Dialect, is_mark, unmasked
from annotator.formats.brackets.envelope import envelope_of
from annotator.formats.brackets.labels import CATEGORY_FIRST, Parts, read_label, spell_label
from annotator.formats.brackets.leaves import BARE_ATTRIBUTE, JOINER_ATTRIBUTE, Leaf
from annotator.formats.brackets.nesting import Nest, nest
from annotator.formats.brackets.parser import (
    KEPT_SPACE,
    LABEL_ATTRIBUTE,
    NO_WRAPPER,
    WIDE_SPACE,
    WRAPPER_ATTRIBUTE,
    WRAPPERS,
    empty_bracket,
    loose_token,
)
from annotator.formats.provenance import count_lines
from parsers.trees import ROOT, Attributes, Phrase, Tree, Word
from parsers.trees.notation import EMPTY_TAG, UNSET, split_coindex, unescape_word

DIALECT_ATTRIBUTE = "penn_conventions"
"""Lets a tree return to its dialect after a way through other formats."""
METADATA_ATTRIBUTE = "metadata"
"""The METADATA node of a tree or a phrase, as it was written."""
ORDER_ATTRIBUTE = "penn_order"
"""Where a wrapper's children are not in the USUAL_ORDER."""
USUAL_ORDER = "tree metadata id"
GAP_ATTRIBUTE = "gap"
"""Of a word whose tag has a gap index, as in VBD=1."""

REMARK_TAG = re.compile(r"CODE|CODING(?:-.*)?")
"""Leaves that are kept in their place, as empty elements."""

_METADATA_FIELD = re.compile(r"ID-.+|URL|COMMENT|AUTHOR|TITLE|DATE|YEAR|GENRE|SOURCE|INDEX|IDX-?TYPE")


def read_tree(text: str, dialect: Dialect) -> Tree:
    masked = dialect.masked(text)
    envelope = envelope_of(masked, dialect)
    code = "\n" * count_lines(envelope.before) + envelope.inside(masked)
    return _Reader(code, dialect).tree(unmasked(envelope.id))


def wrapper_name(label: str, dialect: Dialect) -> str:
    """Where every label has a function, the wrapper has an empty one: VROOT:--."""
    separator = CATEGORY_FIRST.get(dialect.functions)
    return label.removesuffix(separator + UNSET) if separator else label


def _is_metadata(bracket: Nest) -> bool:
    """META holds words, such as stage directions, unless its children are named like fields."""
    if bracket.label == "META":
        return any(_METADATA_FIELD.fullmatch(inner.label) for inner in bracket.inner)
    return bracket.label in ("METADATA", "VERSION")


class _Reader:
    """Numbers the nodes in the order of their brackets."""

    def __init__(self, text: str, dialect: Dialect) -> None:
        self.text, self.dialect = text, dialect
        self.words: list[Word] = []
        self.phrases: list[Phrase] = []
        self.last = ROOT
        self.joiner = ""  # a plus sign that waits for its morpheme

    def tree(self, sentence_id: str) -> Tree:
        top = nest(self.text)
        name = wrapper_name(top.label, self.dialect)
        is_wrapped = name in WRAPPERS and (not name or bool(top.inner) or len(top.items) > 2)
        wrapper = name if is_wrapped else NO_WRAPPER
        attributes: Attributes = ((WRAPPER_ATTRIBUTE, wrapper),) if wrapper else ()
        if is_wrapped and name != top.label:
            attributes += ((LABEL_ATTRIBUTE, top.label),)
        if self.dialect.corpus_search:
            own_id, notes = self._take_notes(top)
            sentence_id, attributes = own_id or sentence_id, attributes + notes
        pending = [(item, ROOT, top) for item in reversed(top.items if is_wrapped else [top])]
        while pending:
            item, parent, around = pending.pop()
            if isinstance(item, str):
                self._add_token(item, parent, around)
            elif not self._add_leaf(item, parent, around):
                phrase = self._add_phrase(item.label, parent, self._take_metadata(item))
                if not item.items:
                    raise empty_bracket(item.label, self._line(item))
                pending += [(inner, phrase, item) for inner in reversed(item.items)]
        if name := str(self.dialect._replace(blanks=Dialect().blanks)):
            attributes += ((DIALECT_ATTRIBUTE, name),)
        return Tree(tuple(self.words), tuple(self.phrases), sentence_id, attributes=attributes)

    # What is no part of the tree

    def _take_notes(self, top: Nest) -> tuple[str, Attributes]:
        """Remove the ID leaf and the metadata from the outermost bracket."""
        ids = [inner for inner in top.inner if inner.label == "ID" and inner.tokens and not inner.inner]
        id_leaf = ids[-1] if ids else None
        kinds = [
            "id"
            if item is id_leaf
            else "metadata"
            if isinstance(item, Nest) and _is_metadata(item)
            else "tree"
            for item in top.items
        ]
        top.items = [item for item in top.items if item is not id_leaf]
        attributes = self._take_metadata(top)
        order = list(dict.fromkeys(kinds))
        if order != [kind for kind in USUAL_ORDER.split() if kind in order]:
            attributes += ((ORDER_ATTRIBUTE, " ".join(order)),)
        return self._plain(" ".join(id_leaf.tokens)) if id_leaf else "", attributes

    def _take_metadata(self, bracket: Nest) -> Attributes:
        notes = (
            [inner for inner in bracket.inner if _is_metadata(inner)] if self.dialect.corpus_search else []
        )
        if not notes:
            return ()
        bracket.items = [item for item in bracket.items if isinstance(item, str) or not _is_metadata(item)]
        text = " ".join(leaves.one_line(self.text[note.start : note.end]) for note in notes)
        return ((METADATA_ATTRIBUTE, unmasked(text)),)

    # Words

    def _add_leaf(self, bracket: Nest, parent: int, around: Nest) -> bool:
        """False if the bracket is a phrase."""
        label, tokens, kind = bracket.label, bracket.tokens, self.dialect.leaves
        is_innermost = len(tokens) == len(bracket.items)
        if is_innermost and tokens and self._is_silent(label):
            if len(tokens) > 1 and label.startswith(EMPTY_TAG) and kind != "lemma":
                raise loose_token(tokens[1], self._line(bracket))
            self._add_silent(label, tokens[0] if label.startswith(EMPTY_TAG) else " ".join(tokens), parent)
            return True
        if kind == "bracketed":
            return self._add_bracketed(bracket, parent, around)
        if not bracket.items and self.dialect.marks == "bare-marks" and is_mark(self._plain(label)):
            self._add_word(label, Leaf(label, "", ((BARE_ATTRIBUTE, "(.)"),)), parent)
            return True
        if kind == "lemma-node":
            return self._add_with_nodes(bracket, parent)
        if not is_innermost or not tokens or self._is_phrase_of(label, tokens):
            return False
        if EMPTY_TAG in tokens[:-1] and (kind != "lemma" or tokens[-1][0] in "*0"):
            raise loose_token(EMPTY_TAG, self._line(bracket))
        leaf = leaves.with_lemma(tokens) if kind == "lemma" else Leaf(" ".join(tokens))
        if leaf is None or (len(tokens) > 1 and kind not in ("lemma", "spaces")):
            raise loose_token(unmasked(tokens[-1]), self._line(bracket))
        self._add_tagged(label, leaf, parent)
        return True

    def _is_silent(self, label: str) -> bool:
        return label.startswith(EMPTY_TAG) or (
            self.dialect.corpus_search and bool(REMARK_TAG.fullmatch(label))
        )

    def _is_phrase_of(self, label: str, tokens: list[str]) -> bool:
        """Whether these are words of their own, and `label` is not their tag."""
        if self.dialect.leaves == "slash" and leaves.SLASH_TAGGED.fullmatch(tokens[0]):
            return True
        return self.dialect.leaves in ("untagged", "slash") and (len(tokens) > 1 or self._is_category(label))

    def _is_category(self, label: str) -> bool:
        return self.dialect.is_category(read_label(label, self.dialect, False).label.category)

    def _add_bracketed(self, bracket: Nest, parent: int, around: Nest) -> bool:
        inner = bracket.inner
        if not inner and bracket.label:
            if len(bracket.items) == 1 and bracket.label.isupper():  # an ordinary leaf among the others
                self._add_tagged(bracket.label, Leaf(bracket.tokens[0]), parent)
            else:
                self._add_untagged(" ".join([bracket.label, *bracket.tokens]), parent, around)
            return True
        if len(bracket.items) != 1 or not inner or inner[0].inner or not inner[0].label:
            return False
        text = " ".join([inner[0].label, *inner[0].tokens])
        if self._is_silent(bracket.label):
            self._add_silent(bracket.label, text, parent)
        elif self._is_category(bracket.label):
            return False
        else:
            self._add_tagged(bracket.label, Leaf(text), parent)
        return True

    def _add_with_nodes(self, bracket: Nest, parent: int) -> bool:
        is_lemma = bracket.label.lower() in leaves.LEMMA_NODES and bracket.tokens and not bracket.inner
        if is_lemma and self.words and self.words[-1].id == self.last and not self.words[-1].lemma:
            word = self.words[-1]  # the lemma stands beside its word, and not inside it
            template = (leaves.TEMPLATE_ATTRIBUTE, f"{leaves.WORD}) ({bracket.label} {leaves.LEMMA}")
            lemma = self._plain(" ".join(bracket.tokens))
            self.words[-1] = word._replace(lemma=lemma, attributes=(*word.attributes, template))
            return True
        if leaf := leaves.with_nodes(bracket, self.text):
            self._add_tagged(bracket.label, leaf, parent)
        return leaf is not None

    def _add_token(self, token: str, parent: int, around: Nest) -> None:
        """One that has no bracket of its own."""
        kind = self.dialect.leaves
        if kind == "slash" and token == "+" and self.words and not self.joiner:
            self.joiner = " + "
        elif kind == "slash" and leaves.SLASH_TAGGED.fullmatch(token):
            for index, morpheme in enumerate(leaves.MORPHEME_BOUNDARY.split(token)):
                match = leaves.SLASH_TAGGED.fullmatch(morpheme)
                text, tag = match.groups() if match else (morpheme, "")
                joiner, self.joiner = "+" if index else self.joiner, ""
                self._add_word(tag, Leaf(text, "", ((JOINER_ATTRIBUTE, joiner),) if joiner else ()), parent)
        elif kind in ("untagged", "slash") and token != EMPTY_TAG:
            self._add_untagged(token, parent, around)
        elif self.dialect.marks == "bare-marks" and is_mark(self._plain(token)):
            self._add_word(token, Leaf(token, "", ((BARE_ATTRIBUTE, "."),)), parent)
        else:
            place = max(self.text.find(token, around.start + len(around.label)), 0)
            raise loose_token(unmasked(token), count_lines(self.text[:place]))

    def _add_untagged(self, text: str, parent: int, around: Nest) -> None:
        if leaves.is_empty(read_label(around.label, self.dialect, False).label.category, text, self.dialect):
            self._add_silent(EMPTY_TAG, text, parent)
        else:
            self._add_word(UNSET, Leaf(text), parent)

    def _add_tagged(self, label: str, leaf: Leaf, parent: int) -> None:
        """(NP *T*-1) is read as what the Penn Treebank writes (NP (-NONE- *T*-1))."""
        is_suspect = leaf.text[0] in "0*"
        if is_suspect and leaves.is_empty(
            read_label(label, self.dialect, False).label.category, leaf.text, self.dialect
        ):
            self._add_silent(
                EMPTY_TAG, leaf.text, self._add_phrase(label, parent, self._unmasked(leaf.attributes))
            )
        else:
            self._add_word(
                label, leaves.at_dash(leaf.text) if self.dialect.leaves == "dash-lemma" else leaf, parent
            )

    def _add_word(self, label: str, leaf: Leaf, parent: int) -> None:
        parts, attributes = self._label(label, True)
        (tag, edge, coindex, gap_index), lemma, morphology = parts
        text = self._plain(leaf.text)
        if gap_index is not None:
            attributes += ((GAP_ATTRIBUTE, str(gap_index)),)
        if not text.isascii() and WIDE_SPACE.search(text.replace(" ", "")):
            attributes += (KEPT_SPACE,)
        if leaf.lemma and leaf.lemma != UNSET:
            lemma = self._plain(leaf.lemma)
        attributes += self._unmasked(leaf.attributes)
        self.last += 1
        self.words.append(
            Word(self.last, text, tag, parent, edge, lemma, morphology, False, coindex, (), "", attributes)
        )

    def _add_silent(self, label: str, text: str, parent: int) -> None:
        """An empty element, or a remark that is kept as one."""
        tag, edge, coindex, attributes = label, "", None, Attributes()
        if label.startswith(EMPTY_TAG):
            parts, attributes = self._label(label, True)
            tag, edge = parts.label[:2]
            text, coindex = split_coindex(text)
        self.last += 1
        self.words.append(
            Word(self.last, self._plain(text), tag, parent, edge, "", "", True, coindex, (), "", attributes)
        )

    # Parts of nodes

    def _add_phrase(self, label: str, parent: int, attributes: Attributes) -> int:
        ((category, edge, coindex, gap_index), lemma, morphology), spelling = self._label(label, False)
        self.last += 1
        fields = (edge, lemma, morphology, coindex, gap_index, (), "", spelling + attributes)
        self.phrases.append(Phrase(self.last, category, parent, *fields))
        return self.last

    def _label(self, text: str, is_tag: bool) -> tuple[Parts, Attributes]:
        if not text.isascii():
            text = self.dialect.unescaped(text).replace("(", "-LRB-").replace(")", "-RRB-")
        parts = read_label(text, self.dialect, is_tag)
        is_usual = not text or spell_label(parts, self.dialect, is_tag) == text
        return parts, () if is_usual else ((LABEL_ATTRIBUTE, text),)

    def _plain(self, text: str) -> str:
        return text if text.isalnum() else unescape_word(self.dialect.unescaped(text))

    def _unmasked(self, attributes: Attributes) -> Attributes:
        return tuple((unmasked(name), unmasked(value)) for name, value in attributes) if attributes else ()

    def _line(self, bracket: Nest) -> int:
        return count_lines(self.text[: bracket.start])
