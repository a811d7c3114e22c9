"""From a tree to an <s> element.

An edited sentence is written by changing its old element, so that whatever else that held stays.
A new sentence starts from an empty element, and mostly gets its graph from plain_graph.py.
"""

import json
import re
from hashlib import blake2s

from lxml import etree

from annotator.formats.brackets.raising import is_continuous
from annotator.formats.graph import number_phrases
from annotator.formats.losses import SPELLING_PREFIXES, Loss, Losses
from annotator.formats.provenance import Provenance, provenance_of, split_lines
from annotator.formats.tiger.elements import (
    ILLEGAL,
    INSTRUCTION,
    OUTSIDE_EDGE,
    WRAPPER,
    attributes_of,
    needs_wrapper,
    parse_element,
    without_inherited_prefixes,
)
from annotator.formats.tiger.plain_graph import plain_graph
from annotator.formats.tiger.reader import graph_of
from annotator.formats.xml_pieces import Element
from parsers.trees import ROOT, Tree
from parsers.trees.notation import UNSET

_PLAIN_COMMENT = re.compile(r"(?!.*--)[^\s](?:.*[^\s])?")
_GRAPH_ELEMENTS = ("s", "graph", "terminals", "nonterminals", "t", "nt")
_TAG_NAME = re.compile(r"\s*<(/?[\w:!?-]+)")


def render(tree: Tree, source: Provenance | None, losses: Losses) -> str:
    name = xml_id(tree.id)
    graph = None if source else plain_graph(tree, name)
    if graph is None:
        return _patched(tree, source, losses)
    if not (tree.comments or tree.attributes) and name in _usual_names(tree.id):
        return f'<s id="{name}">\n  {graph}\n</s>'
    sentence = etree.Element("s", id=name)
    etree.SubElement(sentence, "graph")
    _Patch(sentence, tree, None, losses).describe_sentence()
    _indent(sentence)
    before, _, after = etree.tostring(sentence, encoding="unicode").rpartition("<graph/>")
    return before + graph + after


def _patched(tree: Tree, source: Provenance | None, losses: Losses) -> str:
    sentence = parse_element(source.text, source.document) if source else etree.Element("s")
    _Patch(sentence, tree, source.tree if source else None, losses).apply()
    _indent(sentence)
    text = etree.tostring(sentence, encoding="unicode", with_tail=False)
    return _in_layout_of(without_inherited_prefixes(text, source.text), source.text) if source else text


def xml_id(sentence_id: str) -> str:
    """An XML name that no node's id can equal, with a digit in it for the tools that look for one."""
    name = re.sub(r"[^A-Za-z0-9_.-]", "_", sentence_id)
    name = name if re.match(r"[A-Za-z]", name) else f"s{name}"
    if re.fullmatch(r"s[0-9]+", name) or (name == sentence_id and re.fullmatch(r"[^_]*[0-9][^_]*", name)):
        return name
    return f"{name}.{int.from_bytes(blake2s(sentence_id.encode('utf-8', 'replace'), digest_size=4).digest())}"


def _usual_names(sentence_id: str) -> tuple[str, str]:
    """Those from which the reader gets the id back."""
    return sentence_id, f"s{sentence_id}" if sentence_id.isdigit() else sentence_id


class _Patch:
    def __init__(self, sentence: Element, tree: Tree, old: Tree | None, losses: Losses) -> None:
        self.sentence, self.tree, self.losses = sentence, tree, losses
        self.old = old or Tree(())
        self.is_renamed = old is None or old.id != tree.id
        self.namespace = sentence.tag.removesuffix("s")
        self.before = graph_of(sentence)
        self.elements: dict[int, Element] = {}

    def apply(self) -> None:
        if self.is_renamed:
            self.sentence.set("id", xml_id(self.tree.id))
        graph = self._child(self.sentence, "graph")
        terminals, nonterminals = self._child(graph, "terminals"), self._child(graph, "nonterminals")
        old_names = {element.get("id") for element in graph.iter("{*}t", "{*}nt")}
        old_root = graph.get("root")
        for element in list(graph.iter("{*}t", "{*}nt")):
            _remove(element)
        self._place_nodes(terminals, nonterminals)
        self._name_nodes()
        for node_id, element in self.elements.items():
            self._link(node_id, element, old_names)
        tops = [self.elements[top.id].get("id", "") for top in self.tree.children()]
        if ROOT in self.elements:
            graph.set("root", self.elements[ROOT].get("id", ""))
        elif old_root not in tops:
            largest = max(self.tree.children(), key=lambda top: len(self.tree.positions(top.id)))
            graph.set("root", self.elements[largest.id].get("id", ""))
        if "discontinuous" in graph.attrib or (not self.old.terminals and not is_continuous(self.tree)):
            graph.set("discontinuous", str(not is_continuous(self.tree)).lower())
        self.describe_sentence()

    def _child(self, parent: Element, name: str) -> Element:
        found = parent.find(f"{{*}}{name}")
        return etree.SubElement(parent, self.namespace + name) if found is None else found

    def _place_nodes(self, terminals: Element, nonterminals: Element) -> None:
        numbers = number_phrases(self.tree)
        old_order = {node_id: index for index, node_id in enumerate(self.before.phrases)}
        phrases = sorted(
            self.tree.phrases, key=lambda p: (old_order.get(p.id, len(old_order)), numbers[p.id])
        )
        for parent, name, nodes, old_elements in (
            (terminals, "t", self.tree.terminals, self.before.words),
            (nonterminals, "nt", phrases, self.before.phrases),
        ):
            for node in nodes:
                element = old_elements.get(node.id)
                old = {} if element is None else attributes_of(self.old.nodes[node.id])
                if element is None:
                    element = etree.Element(self.namespace + name, id="")
                self._update(element, old, attributes_of(node))
                parent.append(element)
                self.elements[node.id] = element
        if self._needs_wrapper():
            wrapper = self.before.wrapper
            if wrapper is None:
                wrapper = etree.Element(self.namespace + "nt", id="", cat=WRAPPER)
            nonterminals.append(wrapper)
            self.elements[ROOT] = wrapper

    def _needs_wrapper(self) -> bool:
        """A file that leaves its top nodes unconnected goes on doing so, if nothing is lost by it."""
        is_new_forest = not self.old.terminals and len(self.tree.children()) > 1
        return is_new_forest or self.before.wrapper is not None or needs_wrapper(self.tree)

    def _update(self, element: Element, old: dict[str, str], new: dict[str, str]) -> None:
        for name in old.keys() - new.keys():
            element.attrib.pop(name, "")
        for name, value in new.items():
            if old.get(name) != value and name != OUTSIDE_EDGE:
                try:
                    element.set(name, self._legal(value))
                except ValueError:  # no XML name
                    self.losses[Loss.ATTRIBUTE] += 1
        if OUTSIDE_EDGE in new and not old:
            self.losses[Loss.SECONDARY] += 1

    def _name_nodes(self) -> None:
        numbers = {word.id: n for n, word in enumerate(self.tree.terminals, 1)} | number_phrases(self.tree)
        prefix = self.sentence.get("id") or xml_id(self.tree.id)
        taken = set() if self.is_renamed else {element.get("id") for element in self.elements.values()}
        for node_id, element in self.elements.items():
            if self.is_renamed or not element.get("id"):
                number = numbers.get(node_id, 0)
                while number and f"{prefix}_{number}" in taken:
                    number += 1
                element.set("id", f"{prefix}_{number or WRAPPER}")
                taken.add(element.get("id"))

    def _link(self, node_id: int, element: Element, old_names: set[str | None]) -> None:
        """Edges that remain keep their elements and their order."""
        children = [(child.edge, child.id) for child in self.tree.children(node_id)]
        secondary = self.tree.nodes[node_id].secondary if node_id != ROOT else ()
        for name, links in (("edge", children), ("secedge", list(secondary))):
            if not links and not len(element):
                continue
            wanted = [(label, self.elements[target].get("id", "")) for label, target in links]
            for edge in list(element.iterchildren(f"{{*}}{name}")):
                link = next((link for link in wanted if link[1] == edge.get("idref")), None)
                if link:
                    wanted.remove(link)
                    if edge.get("label", UNSET) != (link[0] or UNSET):
                        edge.set("label", self._legal(link[0] or UNSET))
                if link or edge.get("idref") not in old_names:
                    element.append(edge)
                else:
                    element.remove(edge)
            for label, target in wanted:
                etree.SubElement(
                    element, self.namespace + name, label=self._legal(label or UNSET), idref=target
                )
        if not len(element):
            element.text = None

    def describe_sentence(self) -> None:
        """Id, comments and attributes are plain XML where that is valid, else in the instruction."""
        tree, source = self.tree, provenance_of(self.tree)
        is_from_tiger = source is not None and source.document.format == "tiger"
        plain = {n: v for n, v in tree.attributes if is_from_tiger and not n.startswith(SPELLING_PREFIXES)}
        self._update(self.sentence, dict(self.old.attributes), plain)
        extra: dict[str, object] = {}
        if self.sentence.get("id") not in _usual_names(tree.id):
            extra["id"] = tree.id
        if others := [pair for pair in tree.attributes if pair[0] not in plain]:
            extra["attributes"] = others
        is_plain = all(_PLAIN_COMMENT.fullmatch(c) and c.isprintable() for c in tree.comments)
        if tree.comments != self.old.comments:
            for comment in list(self.sentence.iter(etree.Comment)):
                _remove(comment)
            self.sentence[:0] = [etree.Comment(f" {text} ") for text in tree.comments if is_plain]
        if tree.comments and next(self.sentence.iter(etree.Comment), None) is None:
            extra["comments"] = tree.comments
        for node in list(self.sentence.iterchildren(etree.ProcessingInstruction)):
            if getattr(node, "target", "") == INSTRUCTION:
                _remove(node)
        if extra:
            data = self._legal(json.dumps(extra, ensure_ascii=False)).replace(">", "\\u003e")
            self.sentence.insert(0, etree.ProcessingInstruction(INSTRUCTION, data))

    def _legal(self, text: str) -> str:
        if text.isprintable() or not ILLEGAL.search(text):
            return text
        self.losses[Loss.CONTROL] += 1
        return ILLEGAL.sub("\ufffd", text)


def _remove(element: Element) -> None:
    parent = element.getparent()
    if parent is not None:
        parent.remove(element)


def _indent(element: Element, level: int = 0) -> None:
    """Only the graph: in the elements that we do not know, white space may matter."""
    if len(element) and str(element.tag).rpartition("}")[2] in _GRAPH_ELEMENTS:
        margin = "\n" + "  " * level
        element.text = (element.text or "").strip() + margin + "  "
        for child in element:
            _indent(child, level + 1)
            child.tail = (child.tail or "").strip() + margin + "  "
        element[-1].tail = (element[-1].tail or "").strip() + margin


def _in_layout_of(text: str, original: str) -> str:
    """Keep the lines that say the same as before, and indent the others like lines of their kind."""
    old = split_lines(original)
    same = {_gist(line): line for line in old}
    indents = {match[1]: line[: match.start(1) - 1] for line in old if (match := _TAG_NAME.match(line))}
    lines = []
    for line in text.split("\n"):
        match = _TAG_NAME.match(line)
        indent = indents.get(match[1]) if match else None
        lines.append(same.get(_gist(line)) or (line if indent is None else indent + line.lstrip()))
    text = "\n".join(lines)
    return text if len(old) > 1 else re.sub(r">\n\s*<", "><", text)


def _gist(line: str) -> str:
    """What a line says, whatever its indentation and whether it writes ö or &#246;."""
    line = re.sub(r"&#([0-9]{3,5});", lambda match: chr(int(match[1])), line.strip())
    return re.sub(r"\s+(/?>)$", r"\1", line.replace("&apos;", "'"))
