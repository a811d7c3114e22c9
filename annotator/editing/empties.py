"""Empty elements that a model proposed. They follow the tree, until the annotator touches one of them."""

from dataclasses import replace

from annotator.editing.draft import Draft
from annotator.editing.fields import Field, Slot
from annotator.editing.links import renumbered
from annotator.editing.nodes import wordless_path
from annotator.editing.words import remove_terminals
from parsers.suggestion import Suggestion


def follow_the_tree(draft: Draft) -> bool:
    """Whether the model decides on the empty elements of this sentence."""
    elements = (word for word in draft.tree.terminals if word.empty)
    return not draft.own_empties and all(Slot(word.id, Field.TEXT) in draft.guessed for word in elements)


def without_empties(draft: Draft) -> Draft:
    """Their phrases go too, and the indices of their antecedents."""
    elements = {word.id for word in draft.tree.terminals if word.empty}
    return draft.with_tree(remove_terminals(draft.tree, elements)) if elements else draft


def without_proposed_empties(draft: Draft) -> Draft:
    return without_empties(draft) if follow_the_tree(draft) else draft


def with_proposal(bare: Draft, proposal: Suggestion) -> Draft:
    """The proposal is the draft's tree with empty elements added."""
    tree, shares = renumbered(bare.tree, proposal.tree), proposal.label_probabilities
    guessed = dict(bare.guessed)
    for word in tree.terminals:
        if word.empty:  # the probability stands at the top of what was put in
            nodes = wordless_path(tree, word)
            guessed[Slot(word.id, Field.TEXT)] = min(shares.get(node.id, 1.0) for node in nodes)
    added = {phrase.id for phrase in tree.phrases} - bare.tree.nodes.keys()
    return replace(bare, tree=tree, guessed=guessed, tentative=bare.tentative | added, own_empties=False)
