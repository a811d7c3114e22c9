"""A treebank of an invented language, with labels that no shipped scheme has, and crossing branches.

A node is its label, its edge label, and its word or its children. Words are lists, told apart by identity.
"""

import random

from annotator.formats import read_string

NOUNS = ["miko", "tavo", "lumo", "pesko", "rano", "dilo"]
ADJECTIVES = ["bela", "grona", "tiva"]
VERBS = ["vidas", "portas", "trovas"]
PARTICIPLES = ["vidit", "portit", "trovit"]


def _noun_group(dice, edge, depth=0):
    parts = [["det", "d", "la"]]
    if dice.random() < 0.2:
        parts.append(("AG", "mod", [["adv", "mod", "tre"], ["adj", "hd", dice.choice(ADJECTIVES)]]))
    elif dice.random() < 0.4:
        parts.append(["adj", "mod", dice.choice(ADJECTIVES)])
    parts.append(["noun", "hd", dice.choice(NOUNS)])
    if depth < 2 and dice.random() < 0.25:
        parts.append(_prepositional(dice, "de", depth + 1))
    return "NG", edge, parts


def _prepositional(dice, word, depth=0):
    return "PG", "mod", [["prep", "hd", word], _noun_group(dice, "obj", depth)]


def _leaves(node):
    return [node] if isinstance(node[2], str) else [leaf for child in node[2] for leaf in _leaves(child)]


def _sentence(dice):
    subject, thing = _noun_group(dice, "su"), _noun_group(dice, "obj")
    places = [_prepositional(dice, "en")] * (dice.random() < 0.3)
    if dice.random() < 0.3:  # the object comes first, and leaves a gap in its verb group
        helper, verb = ["aux", "hd", "havas"], ["part", "hd", dice.choice(PARTICIPLES)]
        clause = "CL", "", [("VG", "vc", [thing, verb]), helper, subject, *places]
        order = [thing, helper, subject, verb, *places]
    else:
        order = [subject, ["verb", "hd", dice.choice(VERBS)], thing, *places]
        clause = "CL", "", order
    leaves = [leaf for node in order for leaf in _leaves(node)]
    marks = {id(leaves[-1]): "."} | ({id(_leaves(order[-2])[-1]): ","} if places else {})
    return clause, leaves, marks


def toy_text(count, seed=1):
    """The sentences in discbracket."""
    dice = random.Random(seed)
    return "".join(_line(*_sentence(dice)) for _ in range(count))


def _line(clause, leaves, marks):
    positions, punctuation = {}, []
    for leaf in leaves:
        positions[id(leaf)] = len(positions) + len(punctuation)
        if id(leaf) in marks:
            punctuation.append(f"(mark {len(positions) + len(punctuation)}={marks[id(leaf)]})")

    def text(node):
        label, edge, below = node
        inner = f"{positions[id(node)]}={below}" if isinstance(below, str) else " ".join(map(text, below))
        return f"({label}{'-' * bool(edge)}{edge} {inner})"

    return f"(ROOT {text(clause)} {' '.join(punctuation)})\n"


def toy_trees(count, seed=1):
    return read_string(toy_text(count, seed), "discbracket")


def tree(text):
    [found] = read_string(text)
    return found


def words_of(tree):
    return [word.text for word in tree.words]


def brackets(tree, ignored=()):
    return {(phrase.category, tree.positions(phrase.id) - set(ignored)) for phrase in tree.phrases}
