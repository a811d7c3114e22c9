"""Changing the named nodes of a query's matches, much as Tsurgeon does (Levy and Andrew 2006).

1. `operations` says what can be done, and reads the forms in which the user writes it.
2. `Change` checks the operations against the query, and `run` carries them out on a sentence.
3. `relabelling` changes labels, words and lemmas, to texts that `templates` makes.
4. `restructuring` changes the branches, and inserts what `subtrees` has read.
5. `preview` sums up a change on one line, and `history` undoes it.
"""

from annotator.corpus.changes.change import Change
from annotator.corpus.changes.history import step, step_latest
from annotator.corpus.changes.operations import Match, Operation, Place, Verb, Where
from annotator.corpus.changes.preview import Preview

__all__ = ["Change", "Match", "Operation", "Place", "Preview", "Verb", "Where", "step", "step_latest"]
