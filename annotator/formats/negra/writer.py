"""Writing NeGra export."""

import re
from itertools import chain, repeat

from annotator.formats.graph import FIRST_PHRASE, number_phrases
from annotator.formats.losses import Loss, Losses, without_spaces
from annotator.formats.negra.reader import split_indices
from annotator.formats.negra.rows import (
    MARKUP,
    ODD_ID,
    STAMP_ATTRIBUTE,
    USUAL_STAMP,
    columns,
    split_comment,
)
from annotator.formats.provenance import Provenance, split_lines
from parsers.trees import ROOT, Node, Phrase, Tree
from parsers.trees.notation import EMPTY_TAG, UNSET, join_coindex

_LAST_PHRASE = 999
_NUMBERED_ID = re.compile(r"s?[0-9]{1,9}")  # TIGER-XML puts an s before the number
_CELL = re.compile(r"[^ \t]+")


def render(tree: Tree, source: Provenance | None, losses: Losses, with_lemma: bool) -> str:
    numbers = _numbers(tree, source)
    if max(numbers.values()) > _LAST_PHRASE or len(tree.terminals) >= FIRST_PHRASE:
        losses[Loss.LONG] += 1
    sentence_id, stamp = _id_and_stamp(tree, losses)
    comments = [line for comment in tree.comments for line in _comment_lines(comment, losses)]
    lines = [f"%% {comment}" for comment in comments[:-1]]
    lines.append(f"#BOS {sentence_id} {stamp}".rstrip() + (f" %% {comments[-1]}" if comments else ""))
    for node in tree.terminals + tuple(sorted(tree.phrases, key=lambda phrase: numbers[phrase.id])):
        line = "\t".join(_cells(node, numbers, with_lemma, losses))
        comment = " ".join(_comment_lines(node.comment, losses)) if node.comment else ""
        lines.append(f"{line} %% {comment}" if comment else line)
    lines.append(f"#EOS {sentence_id}")
    return "\n".join(_in_layout_of(lines, source.text) if source else lines)


def _numbers(tree: Tree, source: Provenance | None) -> dict[int, int]:
    """What each node is called in the file. Phrases keep their numbers while none comes or goes."""
    ids = {phrase.id for phrase in tree.phrases}
    if source and source.tree and ids == {phrase.id for phrase in source.tree.phrases}:
        fits = len(tree.terminals) < min(ids, default=FIRST_PHRASE)
        phrases = {phrase: phrase for phrase in ids} if fits else number_phrases(tree)
    else:
        phrases = number_phrases(tree)
    return {ROOT: ROOT} | {word.id: number for number, word in enumerate(tree.terminals, 1)} | phrases


def holds_id(tree: Tree) -> bool:
    """Other tools need a number. Only an id that came from NeGra export stays whatever it is."""
    return bool(_NUMBERED_ID.fullmatch(tree.id)) or ODD_ID in tree.attributes


def _id_and_stamp(tree: Tree, losses: Losses) -> tuple[str, str]:
    sentence_id = without_spaces(tree.id, losses) if ODD_ID in tree.attributes else tree.id.removeprefix("s")
    return sentence_id, " ".join(dict(tree.attributes).get(STAMP_ATTRIBUTE, USUAL_STAMP).split())


def _comment_lines(comment: str, losses: Losses) -> list[str]:
    lines = [line.strip() for line in comment.splitlines() if line.strip()]
    losses[Loss.JOINED_COMMENT] += len(lines) > 1
    return lines


def _cells(node: Node, numbers: dict[int, int], with_lemma: bool, losses: Losses) -> list[str]:
    if isinstance(node, Phrase):
        first = f"#{numbers[node.id]}"
        label = _indexed(node.category, node.coindex, node.gap_index, losses)
    elif node.empty:
        first, label = _cell(join_coindex(node.text, node.coindex), losses), EMPTY_TAG
        losses[Loss.EMPTY_TAG] += node.tag not in ("", EMPTY_TAG)
    else:
        first, label = _cell(node.text, losses), _indexed(node.tag, node.coindex, None, losses)
    values = [node.lemma, label, node.morphology, node.edge][0 if with_lemma else 1 :]
    cells = [
        first,
        *(_cell(value, losses) if value else UNSET for value in values),
        str(numbers[node.parent]),
    ]
    for edge in node.secondary:
        cells += [_cell(edge.label, losses), str(numbers[edge.parent])]
    return cells


def _indexed(category: str, coindex: int | None, gap_index: int | None, losses: Losses) -> str:
    label = join_coindex(category or UNSET, coindex) + ("" if gap_index is None else f"={gap_index}")
    if split_indices(label) != (category, coindex, gap_index):
        losses[Loss.LABEL] += 1
    return label


def _cell(value: str, losses: Losses) -> str:
    value = without_spaces(value, losses) or UNSET
    if value[0] in "#%\\" and MARKUP.match(value):
        losses[Loss.ESCAPED] += 1
        return "\\" + value
    return value


def _in_layout_of(lines: list[str], original: str) -> list[str]:
    """Keep the lines that say the same as before, and space the others like the line they replace."""
    old = [(line, *split_comment(line)) for line in split_lines(original)]
    same = {(*columns(code), comment): line for line, code, comment in old}
    models = {cells[0]: code for _, code, _ in old if len(cells := columns(code)) >= 5 and cells[0] != "#BOS"}
    result = []
    for line in lines:
        code, comment = split_comment(line)
        cells = columns(code)
        if (*cells, comment) in same:
            line = same[(*cells, comment)]
        elif "\t" in code and models:
            line = (
                _spaced_like(cells, models.get(cells[0]) or next(iter(models.values()))) + line[len(code) :]
            )
        result.append(line)
    return result


def _spaced_like(cells: list[str], model: str) -> str:
    """With the model's runs of tabs, or padded with spaces to its columns."""
    old = _CELL.findall(model)
    gaps = _CELL.split(model)[1:-1]
    parts = []
    for cell, before, gap in zip(
        cells[:-1], chain(old, repeat("")), chain(gaps, repeat(gaps[-1])), strict=False
    ):
        is_padding = "\t" not in gap and len(gap) > 1
        parts += [cell, " " * max(1, len(before) + len(gap) - len(cell)) if is_padding else gap]
    return "".join([*parts, cells[-1]])
