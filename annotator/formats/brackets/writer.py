"""From a tree to brackets in any dialect. The text is read again, to report what does not come back."""

import re

from annotator.formats.brackets import labels, layout, leaves
from annotator.formats.brackets.dialect import Dialect, is_mark, unmasked
from annotator.formats.brackets.envelope import envelope_of, new_envelope
from annotator.formats.brackets.labels import Parts
from annotator.formats.brackets.leaves import Leaf
from annotator.formats.brackets.parser import KEPT_SPACE, LABEL_ATTRIBUTE
from annotator.formats.brackets.raising import make_continuous
from annotator.formats.brackets.reader import (
    GAP_ATTRIBUTE,
    METADATA_ATTRIBUTE,
    ORDER_ATTRIBUTE,
    REMARK_TAG,
    USUAL_ORDER,
    read_tree,
    wrapper_name,
)
from annotator.formats.errors import BrokenSentenceError
from annotator.formats.losses import (
    SPELLING_PREFIXES,
    Loss,
    Losses,
    count_dropped,
    has_own_id,
    without_spaces,
)
from annotator.formats.provenance import split_lines
from parsers.trees import ROOT, Attributes, Node, Phrase, Tree, Word
from parsers.trees.notation import EMPTY_TAG, UNSET, Label, escape_brackets, escape_word, join_coindex

_LEMMA_LEAVES = ("lemma", "dash-lemma", "lemma-node")
_SPACE_LEAVES = ("spaces", "lemma-node", "bracketed")
_BARE_LEAVES = ("untagged", "slash", "bracketed")
_ODD_SPACE = re.compile(r"[\t-\r\x1a\ufeff]|^ | $|  ")
_LEMMA_NODE = re.compile(
    rf" ?\([^\s()]+ {re.escape(leaves.LEMMA)}\)|\) \([^\s()]+ {re.escape(leaves.LEMMA)}$"
)
_JOINED = "\ud803"  # before a morpheme that is joined to the last without spaces


def write_tree(tree: Tree, dialect: Dialect, original: str, losses: Losses, id_leaf: bool = False) -> str:
    """`original` is the sentence's text before it was edited, if it has one."""
    count_dropped(tree, frozenset({Loss.SECONDARY, Loss.STAMP}), losses)
    masked = dialect.masked(original)
    envelope = envelope_of(masked, dialect) if original else new_envelope(dialect)
    old = envelope.inside(masked) if original else ""
    envelope = envelope.with_id(tree.id or "0")
    losses[Loss.ID] += not (id_leaf or envelope.id or dialect.corpus_search) and has_own_id(tree)
    tree = make_continuous(tree, losses)
    writer = _Writer(tree, dialect, losses)
    code = writer.brackets(layout.is_indented(old) if old else dialect.corpus_search, id_leaf)
    code = code.replace(f" {_JOINED}", "+").replace(_JOINED, "")
    if old:
        code = layout.in_layout_of(dialect.masked(code), old, keeps_backslash=dialect.escapes == "backslash")
    before, after = ("\n".join(split_lines(part)) for part in envelope[:2])
    text = unmasked(before + code + after)
    losses[Loss.WORD] += writer.differences(text)
    return text


class _Writer:
    def __init__(self, tree: Tree, dialect: Dialect, losses: Losses) -> None:
        self.tree, self.dialect, self.losses = tree, dialect, losses
        self.meant: list[tuple[str, bool]] = []  # each terminal's text, and whether it is empty

    def brackets(self, indented: bool, id_leaf: bool) -> str:
        tree, attributes = self.tree, dict(self.tree.attributes)
        metadata = self._metadata(tree.attributes)
        self._count_attributes(tree.attributes, {METADATA_ATTRIBUTE} if metadata else set())
        notes = {"metadata": metadata, "id": ""}
        if id_leaf:
            notes["id"] = layout.leaf("ID", escape_word(without_spaces(tree.id, self.losses)))
        order = list(dict.fromkeys(f"{attributes.get(ORDER_ATTRIBUTE, '')} {USUAL_ORDER}".split()))
        first, last = (
            [notes[kind] for kind in kinds if notes.get(kind)]
            for kinds in (order[: order.index("tree")], order[order.index("tree") :])
        )
        wrapper = layout.wrapper_of(tree, "")
        if wrapper is None and (first or last):
            wrapper = ""
        if wrapper and wrapper_name(attributes.get(LABEL_ATTRIBUTE, ""), self.dialect) == wrapper:
            wrapper = attributes[LABEL_ATTRIBUTE]
        return layout.brackets(tree, wrapper, self._spell, indented, last, first)

    def differences(self, text: str) -> int:
        try:
            read = [(word.text, word.empty) for word in read_tree(text, self.dialect).terminals]
        except BrokenSentenceError:
            return 1
        return sum(map(tuple.__ne__, read, self.meant)) if len(read) == len(self.meant) else 1

    def _spell(self, node: Node) -> str:
        self.losses[Loss.COMMENT] += bool(node.comment)
        if isinstance(node, Phrase):
            return self._phrase(node)
        return self._empty(node) if node.empty else self._word(node)

    def _phrase(self, phrase: Phrase) -> str:
        label = self._label(phrase, Label(phrase.category, phrase.edge, phrase.coindex, phrase.gap_index))
        only, *others = self.tree.children(phrase.id)
        is_lone = not others and isinstance(only, Word) and only.empty and not only.edge
        if is_lone and isinstance(only, Word) and only.tag in ("", EMPTY_TAG):
            text = join_coindex(escape_word(only.text), only.coindex)
            if leaves.is_empty(phrase.category, text, self.dialect):
                self.meant.append((only.text, True))
                return self._leaf(label, text, "", phrase)
        metadata = self._metadata(phrase.attributes)
        self._count_attributes(phrase.attributes, {METADATA_ATTRIBUTE} if metadata else set())
        return f"{label} {metadata}" if metadata else label

    def _empty(self, word: Word) -> str:
        if self.dialect.corpus_search and REMARK_TAG.fullmatch(word.tag):
            self.meant.append((word.text, True))
            return layout.leaf(word.tag, " ".join(escape_brackets(word.text).split()) or "_")
        self.losses[Loss.EMPTY_TAG] += word.tag not in ("", EMPTY_TAG)
        self._count_attributes(word.attributes, set())
        text = self._text(word.text, word)
        self.meant.append((text, True))
        text = join_coindex(self._escaped(text), word.coindex)
        is_bare = self.dialect.leaves in _BARE_LEAVES and word.parent != ROOT and not word.edge
        if is_bare and leaves.is_empty(self.tree.nodes[word.parent].label, text, self.dialect):
            return f"({text})" if self.dialect.leaves == "bracketed" else text
        return self._pair(self._label(word, Label(EMPTY_TAG, word.edge)), text)

    def _word(self, word: Word) -> str:
        dialect, attributes = self.dialect, dict(word.attributes)
        edge = "" if dialect.corpus_search and dialect.functions in ("hyphen", "semicolon") else word.edge
        self.losses[Loss.EDGE] += edge != word.edge
        self.losses[Loss.LABEL] += dialect.corpus_search and word.tag in ("CODE", "ID")
        gap = attributes.get(GAP_ATTRIBUTE, "") if dialect.corpus_search else ""
        gap_index = int(gap) if re.fullmatch(r"[0-9]{1,9}", gap) else None
        tag = self._label(word, Label(word.tag, edge, word.coindex, gap_index))
        plain = self._text(word.text, word)
        self.meant.append((plain, False))
        text = self._escaped(plain)
        lemma = (
            self._escaped(self._text(word.lemma, word))
            if word.lemma and dialect.leaves in _LEMMA_LEAVES
            else ""
        )
        bare = self._bare(word, tag, text) if not lemma else ""
        if bare:
            self._count_attributes(word.attributes, set())
        return bare or self._leaf(tag, text, lemma, word, {GAP_ATTRIBUTE} if gap_index is not None else set())

    def _bare(self, word: Word, tag: str, text: str) -> str:
        """The word without the brackets of a tag, where the dialect has it so and it reads back."""
        kind, attributes = self.dialect.leaves, dict(word.attributes)
        siblings = self.tree.children(word.parent)
        may_be_token = word.parent != ROOT
        if self.dialect.marks == "bare-marks" and tag == escape_brackets(word.text) and is_mark(word.text):
            is_among_brackets = any(isinstance(node, Phrase) or not is_mark(node.text) for node in siblings)
            if attributes.get(leaves.BARE_ATTRIBUTE) == "." and may_be_token and is_among_brackets:
                return text
            if leaves.BARE_ATTRIBUTE in attributes:
                return f"({text})"
        if kind == "slash" and may_be_token and "/" not in tag and tag != UNSET:
            text = word.text if word.text in ("(", ")") and re.fullmatch("[A-Z]+", tag) else text
            joiner = attributes.get(leaves.JOINER_ATTRIBUTE, "")
            follows = word is not siblings[0] and isinstance(siblings[siblings.index(word) - 1], Word)
            return f"{ {'+': _JOINED, ' + ': '+ '}.get(joiner, '') if follows else '' }{text}/{tag}"
        if kind not in _BARE_LEAVES or tag != UNSET or not may_be_token:
            return ""
        if len(siblings) == 1 and not self.dialect.is_category(self.tree.nodes[word.parent].label):
            return ""
        if kind == "slash" and (text == "+" or leaves.SLASH_TAGGED.fullmatch(text)):
            return f"{text}/{UNSET}"
        return f"({text})" if kind == "bracketed" else text

    def _leaf(self, label: str, text: str, lemma: str, node: Node, held: set[str] | None = None) -> str:
        kind, held = self.dialect.leaves, held or set()
        is_word = isinstance(node, Word)
        if kind == "lemma" and is_word:
            text = f"{text} {lemma or UNSET}"
        elif kind == "dash-lemma" and is_word and (lemma or leaves.at_dash(text).lemma):
            text = f"{text}-{lemma or text}"
        elif kind == "lemma-node":
            template = self._template(node, bool(lemma))
            held |= set(re.findall(r"\(([^\s()]+)", template))
            places = {leaves.WORD: text, leaves.LEMMA: lemma}
            text = re.sub("|".join(map(re.escape, places)), lambda match: places[match[0]], template)
        self._count_attributes(node.attributes, held)
        self.losses[Loss.LABEL] += is_word and kind in _BARE_LEAVES and self.dialect.is_category(node.label)
        return self._pair(label, text)

    def _pair(self, label: str, text: str) -> str:
        if self.dialect.leaves == "bracketed":
            text = f"({text})"
        return f"({label} {text})" if self.dialect.escapes == "backslash" else layout.leaf(label, text)

    def _template(self, node: Node, has_lemma: bool) -> str:
        template = dict(node.attributes).get(leaves.TEMPLATE_ATTRIBUTE, "")
        if leaves.WORD not in template or not self._is_balanced(f"({template})"):
            template = leaves.WORD
        if not has_lemma:
            return _LEMMA_NODE.sub("", template)
        return template if leaves.LEMMA in template else f"{template} (lemma {leaves.LEMMA})"

    def _label(self, node: Node, label: Label) -> str:
        dialect, is_tag = self.dialect, isinstance(node, Word)
        in_leaf = isinstance(node, Word) and not node.empty and dialect.leaves in _LEMMA_LEAVES
        lemma = node.lemma if labels.holds_lemma(dialect) and not in_leaf else ""
        morphology = node.morphology if labels.holds_morphology(dialect) else ""
        self.losses[Loss.LEMMA] += lemma != node.lemma and not in_leaf
        self.losses[Loss.MORPHOLOGY] += morphology != node.morphology
        parts = Parts(label, lemma, morphology)
        text = labels.spell_label(parts, dialect, is_tag, dict(node.attributes).get(LABEL_ATTRIBUTE, ""))
        self.losses[Loss.LABEL] += labels.read_label(text, dialect, is_tag) != parts
        return text

    def _text(self, text: str, word: Word) -> str:
        """With no spaces but those that the dialect can hold."""
        holds_spaces = self.dialect.leaves in _SPACE_LEAVES and not word.empty
        if self.dialect.leaves == "lemma" and " " in text:
            holds_spaces = leaves.with_lemma(f"{word.text} {word.lemma}".split(" ")) == Leaf(
                word.text, word.lemma
            )
        keeps_wide = KEPT_SPACE in word.attributes and " " not in text
        if (holds_spaces or keeps_wide) and not _ODD_SPACE.search(text):
            return text or "_"
        return without_spaces(text, self.losses) or "_"

    def _escaped(self, text: str) -> str:
        if self.dialect.escapes == "backslash":
            return re.sub(r"[()]|\\(?![^()\\ ])", r"\\\g<0>", text)
        return escape_brackets(text)

    def _metadata(self, attributes: Attributes) -> str:
        text = dict(attributes).get(METADATA_ATTRIBUTE, "")
        is_node = text.startswith(("(META", "(VERSION")) and text.endswith(")") and self._is_balanced(text)
        return leaves.one_line(text) if is_node and self.dialect.corpus_search else ""

    def _is_balanced(self, text: str) -> bool:
        masked = self.dialect.masked(text)
        return masked.count("(") == masked.count(")")

    def _count_attributes(self, attributes: Attributes, held: set[str]) -> None:
        names = (name for name, _ in attributes if name not in held)
        self.losses[Loss.ATTRIBUTE] += sum(not name.startswith(SPELLING_PREFIXES) for name in names)
