"""A parser's output beside the gold trees: each sentence keeps its place, with or without a parse."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from annotator.formats.errors import Damage
from annotator.formats.provenance import count_lines, provenance_of
from annotator.formats.reading import Entry
from parsers.evaluation.words import first_difference
from parsers.trees import Tree

_NO_PARSE = re.compile(r"[\s()]*+[^\s()]*+[\s()]*+|(?i:[\s(]*+(?:no parse|parse fail|fail)[^(]*)")
"""What parsers write instead of a tree: (()), (ROOT), null, SENTENCE_SKIPPED_OR_UNPARSABLE and the like."""


def parses(
    entries: Iterable[Entry], gold: Sequence[Tree | None], on_damage: Callable[[Damage], None]
) -> list[Tree | None]:
    """None for each failed parse. A broken tree is one too, but is also reported."""

    def report(damage: Damage) -> None:
        if not (damage.source.text and _NO_PARSE.fullmatch(damage.source.text)):
            on_damage(damage)

    found = [
        replace(each, terminals=(), phrases=()) if isinstance(each, Tree) and _is_fallback(each) else each
        for each in entries
    ]
    trees = trees_in_place(found, report)
    return (_line_for_line(found, gold) if len(trees) < len(gold) else None) or trees


def _is_fallback(tree: Tree) -> bool:
    """Some parsers list the words under a label that says they have failed."""
    return [node.label.upper() in ("NOPARSE", "FAIL", "FAILED") for node in tree.children()] == [True]


def trees_in_place(entries: Iterable[Entry], on_damage: Callable[[Damage], None]) -> list[Tree | None]:
    """None for each sentence that is broken or has no words."""
    trees: list[Tree | None] = []
    for entry in entries:
        if isinstance(entry, Damage):
            on_damage(entry)
        trees.append(entry if isinstance(entry, Tree) and entry.words else None)
    return trees


def _line_for_line(entries: Sequence[Entry], gold: Sequence[Tree | None]) -> list[Tree | None] | None:
    """Where a failed parse is a blank line, as EVALB allows, line n belongs to gold sentence n."""
    trees: list[Tree | None] = [None] * len(gold)
    lines, ending = 0, ""
    for entry in entries:
        source = entry.source if isinstance(entry, Damage) else provenance_of(entry)
        if source is None or not lines < source.line <= len(gold) or count_lines(source.text):
            return None
        if isinstance(entry, Tree) and entry.words and (right := gold[source.line - 1]):
            if first_difference(right, entry, {}):
                return None
            trees[source.line - 1] = entry
        lines = source.line
        ending = source.section.closing or ""
    is_complete = lines == len(gold) or lines + count_lines(ending) > len(gold)
    return trees if is_complete else None
