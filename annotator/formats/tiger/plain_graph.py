"""The <graph> of a new sentence, written as text. That is several times as quick as building its elements.

It gives what writer.py would, and leaves to that all that is unusual.
"""

from functools import lru_cache

from annotator.formats.brackets.raising import is_continuous
from annotator.formats.graph import number_phrases
from annotator.formats.tiger.elements import ILLEGAL, WRAPPER, attributes_of, needs_wrapper
from parsers.trees import ROOT, Phrase, Tree, Word
from parsers.trees.notation import UNSET

_ENTITIES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
)
"""As lxml writes them. Importing xml.sax for this would slow down every start, as it brings in urllib."""


@lru_cache(maxsize=1 << 14)
def _attributes(kind: type[Word] | type[Phrase], *fields: object) -> str:
    """`fields` are those of a node but for its id, parent and edge, so that many nodes share them."""
    labels = kind._fields.index("parent") - 1
    node = kind._make((ROOT, *fields[:labels], ROOT, "", *fields[labels:]))
    return "".join(f' {name}="{value.translate(_ENTITIES)}"' for name, value in attributes_of(node).items())


@lru_cache(maxsize=1024)
def _link(element: str, label: str) -> str:
    """Up to the name of its target."""
    return f'        <{element} label="{(label or UNSET).translate(_ENTITIES)}" idref="'


def plain_graph(tree: Tree, prefix: str) -> str | None:
    """`prefix` is the sentence's id in XML. None if a node has attributes, or characters that XML lacks."""
    nodes = tree.nodes
    if any(node.attributes for node in nodes.values()):
        return None
    numbers = number_phrases(tree)
    names = {word.id: f"{prefix}_{number}" for number, word in enumerate(tree.terminals, 1)}
    names |= {phrase_id: f"{prefix}_{number}" for phrase_id, number in numbers.items()}
    names[ROOT] = f"{prefix}_{WRAPPER}"

    def element(name: str, node_id: int, attributes: str) -> str:
        links = [f'{_link("edge", child.edge)}{names[child.id]}"/>\n' for child in tree.children(node_id)]
        for label, parent in nodes[node_id].secondary if node_id != ROOT else ():
            links.append(f'{_link("secedge", label)}{names[parent]}"/>\n')
        end = f">\n{''.join(links)}      </{name}>\n" if links else "/>\n"
        return f'      <{name} id="{names[node_id]}"{attributes}{end}'

    terminals = [
        element("t", word.id, _attributes(Word, *word[1:3], *word[5:]))
        if word.secondary
        else f'      <t id="{names[word.id]}"{_attributes(Word, *word[1:3], *word[5:])}/>\n'
        for word in tree.terminals
    ]
    phrases = [element("nt", each, _attributes(Phrase, nodes[each][1], *nodes[each][4:])) for each in numbers]
    tops = tree.children()
    if is_wrapped := len(tops) > 1 or needs_wrapper(tree):
        phrases.append(element("nt", ROOT, f' cat="{WRAPPER}"'))
    crossing = "" if is_continuous(tree) else ' discontinuous="true"'
    nonterminals = f"<nonterminals>\n{''.join(phrases)}    </nonterminals>" if phrases else "<nonterminals/>"
    text = (
        f'<graph root="{names[ROOT if is_wrapped else tops[0].id]}"{crossing}>\n'
        f"    <terminals>\n{''.join(terminals)}    </terminals>\n    {nonterminals}\n  </graph>"
    )
    return None if ILLEGAL.search(text) else text
