"""Short ways to say what an annotator does."""

from annotator.editing.selection import Selection
from annotator.formats import read_string
from parsers.trees.scheme import shipped_schemes

PENN, NEGRA = shipped_schemes()["penn"], shipped_schemes()["negra"]

GERMAN = """#FORMAT 4
#BOS 1
Darüber\t--\tPROAV\t--\tOP\t500
hat\t--\tVAFIN\t--\tHD\t502
der\t--\tART\t--\tNK\t501
Rat\t--\tNN\t--\tNK\t501
gestritten\t--\tVVPP\t--\tHD\t500
.\t--\t$.\t--\t--\t0
#500\t--\tVP\t--\tOC\t502
#501\t--\tNP\t--\tSB\t502
#502\t--\tS\t--\t--\t0
#EOS 1
"""
ENGLISH = (
    "(S (NP-SBJ (PRP She)) (VP (VBD saw) (NP (DT a) (NN man)) (PP (IN with) (NP (DT the) (NN telescope))))"
    " (. .))"
)


def tree_of(text, format=None):
    return read_string(text, format)[0]


def find(tree, name):
    """The id of a word ("man"), or of the highest phrase with a category and a first word ("NP a")."""
    category, _, text = name.rpartition(" ")
    word = next(word for word in tree.terminals if word.text == text)
    if not category:
        return word.id
    return [
        phrase.id
        for phrase in tree.ancestors(word.id)
        if phrase.label == category and next(n for n in tree.walk(phrase.id) if n in tree.terminals) == word
    ][-1]


def pick(editor, *names):
    *marked, cursor = (find(editor.tree, name) for name in names)
    editor.select(Selection(cursor, None, frozenset(marked)))


def sweep(editor, first, last):
    editor.select(Selection(find(editor.tree, last), find(editor.tree, first)))


def shape(tree, node_id=0):
    """Brackets without tags: (NP-SBJ She) saw."""

    def spelt(node):
        index = f"-{node.coindex}" if node.coindex else ""
        if node in tree.terminals:
            return node.text + index
        edge, gap = f"-{node.edge}" * bool(node.edge), f"={node.gap_index}" * bool(node.gap_index)
        return f"({node.category}{edge}{index}{gap} {shape(tree, node.id)})"

    return " ".join(map(spelt, tree.children(node_id)))
