"""Small corpora, random trees, and the way to pytregex."""

from dataclasses import replace
from functools import cached_property

from annotator.corpus.query import parse_query
from annotator.corpus.search import search
from annotator.corpus.sources import blocks_of
from annotator.formats import read_string
from parsers.trees import ROOT, Phrase, SecondaryEdge, Tree, Word
from parsers.trees.notation import escape_word

ENGLISH = """
(S (NP-SBJ (PRP She)) (VP (VBD saw) (NP (NP (DT the) (NN man)) (PP (IN with) (NP (DT the) (NN hat))))) (. .))
(S (NP-SBJ-1 (DT The) (NN man)) (VP (VBD was) (VP (VBN seen) (NP (-NONE- *-1))
   (PP-LOC (IN in) (NP (NN town))))) (. .))
(S (NP-SBJ (PRP$ His) (NN dog)) (VP (VBD saw) (NP (DT the) (NN man)) (PP-TMP (IN at) (NP (NN noon)))) (. .))
"""
GERMAN = """#FORMAT 4
#BOS 7
Darüber\tdarüber\tPROAV\t--\tOP\t500
hat\thaben\tVAFIN\t3.Sg.Pres\tHD\t502
der\tder\tART\tNom.Sg.Masc\tNK\t501
Rat\tRat\tNN\tNom.Sg.Masc\tNK\t501
gestritten\tstreiten\tVVPP\t--\tHD\t500
,\t--\t$,\t--\t--\t0
schweigt\tschweigen\tVVFIN\t3.Sg.Pres\tHD\t503
aber\taber\tADV\t--\tMO\t503
.\t--\t$.\t--\t--\t0
#500\t--\tVP\t--\tOC\t502
#501\t--\tNP\t--\tSB\t502\tSB\t503
#502\t--\tS\t--\tCJ\t504
#503\t--\tS\t--\tCJ\t504
#504\t--\tCS\t--\t--\t0
#EOS 7
"""


def trees_of(text):
    return read_string(text.strip() + "\n")


def found(query, trees, ignore_case=False, scheme=None):
    """The words of each match."""
    blocks = blocks_of(trees_of(trees) if isinstance(trees, str) else trees)
    return [
        hit.context.words
        for each in search(parse_query(query, ignore_case, scheme=scheme), blocks)
        for hit in each.hits()
    ]


def random_tree(draw, length, crossing=False, rich=False):
    """With `rich` it has edge labels, empty elements, indices and secondary edges."""
    edges = ["", "X", "Y"] if rich else [""]
    terminals = [
        Word(n + 1, "abc"[n % 3], draw.choice(["D", "N", "V"]), edge=draw.choice(edges))
        for n in range(length)
    ]
    for n in range(draw.randrange(3) if rich else 0):
        terminals.insert(draw.randint(0, len(terminals)), Word(50 + n, "*", "-NONE-", empty=True))
    nodes, tops = {word.id: word for word in terminals}, [word.id for word in terminals]
    while len(tops) > 1 or tops[0] < 100:
        start, size, phrase = draw.randrange(len(tops)), draw.randint(1, 3), 100 + len(nodes)
        chosen = tops[start : start + size * (1 + crossing) : 1 + crossing * draw.randrange(2)]
        nodes |= {i: nodes[i]._replace(parent=phrase) for i in chosen}
        nodes[phrase] = Phrase(phrase, draw.choice(["S", "NP", "VP"]), edge=draw.choice(edges))
        tops = [phrase if i == chosen[0] else i for i in tops if i not in chosen[1:]]
    phrases = [i for i in nodes if i >= 100]
    if rich and draw.randrange(2):
        nodes[1] = nodes[1]._replace(secondary=(SecondaryEdge("X", draw.choice(phrases)),))
    if rich and 50 in nodes:
        nodes |= {i: nodes[i]._replace(coindex=1) for i in (50, draw.choice(phrases))}
    return Tree(tuple(nodes[word.id] for word in terminals), tuple(nodes[i] for i in phrases))


def plain_brackets(tree, node_id=ROOT):
    """Without function tags and indices, which pytregex would take for a part of the category."""

    def inside(node):
        return plain_brackets(tree, node.id) if isinstance(node, Phrase) else escape_word(node.text)

    return " ".join(f"({node.label} {inside(node)})" for node in tree.children(node_id))


class Peer:
    """pytregex over the same trees. Matches are compared as sentence numbers with node ids."""

    def __init__(self, trees):
        from pytregex.tree import Tree as PeerTree

        self.trees = [replace(tree, source=None) for tree in trees if len(tree.children()) == 1]
        self._theirs = [next(PeerTree.fromstring(plain_brackets(tree))) for tree in self.trees]
        self._places = {}
        for key, (tree, theirs) in enumerate(zip(self.trees, self._theirs, strict=True), 1):
            ids = (node.id for node in tree.walk() for _ in range(1 if isinstance(node, Phrase) else 2))
            self._places |= {id(n): (key, i) for n, i in zip(theirs.preorder_iter(), ids, strict=True)}

    @cached_property
    def blocks(self):
        return list(blocks_of(self.trees))

    def run(self, query):
        from pytregex.tregex import TregexPattern

        return TregexPattern(query).findall(self._theirs)

    def places(self, nodes):
        """pytregex lists a node once for each way in which it matches."""
        return sorted(self._places[each] for each in set(map(id, nodes)))


def own_places(query, blocks, scheme=None):
    locations = (
        location
        for each in search(parse_query(query, scheme=scheme), blocks)
        for location in each.locations()
    )
    return sorted((location.key, location.nodes[0]) for location in locations)
