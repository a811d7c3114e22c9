"""Where the words and sentences of a text begin, as lines that the annotator can correct.

A line is a sentence, and spaces part its words. Corrections move these boundaries and never change a letter,
so a place in the text is known by the number of letters before it.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate

from annotator.editing.editor import Editor
from annotator.editing.errors import EditError
from annotator.editing.fields import Field
from annotator.editing.links import renumbered
from annotator.editing.selection import Selection
from annotator.editing.structure import keep_terminals
from annotator.formats.plain.scripts import needs_word_marks
from parsers.trees import Tree, Word


def line_of(tree: Tree) -> str:
    """A space within a word becomes a no-break space."""
    return " ".join(re.sub(r"\s", "\u00a0", word.text) for word in tree.words)


def _letters(lines: Sequence[str]) -> str:
    return "".join(lines).replace(" ", "")


class Corrections:
    """They outlast splitting the text again, as long as their sentences are still in it."""

    def __init__(self) -> None:
        self._automatic: Sequence[str] = ()
        self._waiting: dict[str, Sequence[str]] = {}  # corrected lines, by their letters

    def carry_over(self, corrected: Sequence[str], automatic: Sequence[str]) -> list[str]:
        """`corrected` is what has become of the lines that the last call returned."""
        for before, after in _aligned(self._automatic, corrected):
            if before != after:
                self._waiting[_letters(after)] = after
        self._automatic = automatic
        by_first_letter = defaultdict(list)
        for letters in self._waiting:
            by_first_letter[letters[:1]].append(letters)
        lines: list[str] = []
        used, start = set(), 0
        while start < len(automatic):
            for letters in by_first_letter[automatic[start][:1]]:
                if end := _end_of(letters, automatic, start):
                    lines += self._waiting[letters]
                    used.add(letters)
                    break
            else:
                lines.append(automatic[start])
                end = start + 1
            start = end
        self._waiting = {letters: each for letters, each in self._waiting.items() if letters not in used}
        return lines


def _aligned(first: Sequence[str], second: Sequence[str]) -> Iterator[tuple[list[str], list[str]]]:
    """The shortest runs of lines that have the same letters in both."""
    ends = {end: n for n, end in enumerate(accumulate(len(_letters([line])) for line in second), 1)}
    start = other_start = 0
    for n, end in enumerate(accumulate(len(_letters([line])) for line in first), 1):
        if end in ends:
            yield list(first[start:n]), list(second[other_start : ends[end]])
            start, other_start = n, ends[end]


def _end_of(letters: str, lines: Sequence[str], start: int) -> int | None:
    """Of the run of lines from `start` that has just these letters."""
    matched = 0
    for end in range(start, len(lines)):
        part = _letters([lines[end]])
        if not letters.startswith(part, matched):
            break
        if (matched := matched + len(part)) == len(letters):
            return end + 1
    return None


# In an open sentence


def has_unmarked_words(tree: Tree) -> bool:
    return not tree.phrases and needs_word_marks(line_of(tree))


def with_boundaries(tree: Tree, line: str) -> Tree:
    """The tree with the words of `line`.

    A word that begins where an old one did keeps that one's labels. Any other has none, and hangs from the
    parent of the old word in which it begins.
    """
    if _letters([line]) != _letters([line_of(tree)]):
        raise EditError("Only the boundaries of words can be changed here.")
    text = "".join(word.text for word in tree.words)
    ends = list(accumulate(len(part) for part in line.split(" ") if part))
    end_of = dict(zip([0, *ends], ends, strict=False))
    terminals, offset, next_id = [], 0, tree.next_id
    for old in tree.terminals:
        if old.empty:
            terminals.append(old)
            continue
        for start in range(offset, offset + len(old.text)):
            if start == offset and start in end_of:
                terminals.append(old._replace(text=text[start : end_of[start]]))
            elif start in end_of:
                terminals.append(Word(next_id, text[start : end_of[start]], parent=old.parent))
                next_id += 1
        offset += len(old.text)
    return renumbered(tree, keep_terminals(tree, terminals))


def mark_words(editor: Editor, line: str) -> None:
    """One edit. The model guesses again the tags that it had guessed."""
    draft = editor.draft
    if line != line_of(draft.tree):
        guessed_tags = [slot for slot in draft.guessed if slot.field is Field.TAG]
        marked = draft.wanting(guessed_tags).with_tree(with_boundaries(draft.tree, line))
        editor.commit(marked, "mark words", Selection())
