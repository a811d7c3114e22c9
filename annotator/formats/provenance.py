"""What a file looked like, kept so that it can be written again byte for byte.

A file is a root `Section` that holds sentences and, in TIGER-XML, further sections. Every character
belongs to the opening or closing of a section, to a sentence, or to the filler before a sentence.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from parsers.trees import Tree


@dataclass(eq=False)
class Section:
    """The text around a run of sentences: a file's header and trailer, or the tags of a subcorpus."""

    opening: str = ""
    closing: str | None = None  # None until the reader has come that far
    parent: Section | None = None

    def path(self) -> list[Section]:
        """The sections from the root down to this one."""
        sections = [self]
        while (parent := sections[-1].parent) is not None:
            sections.append(parent)
        return sections[::-1]


@dataclass(eq=False)
class Document:
    """One file that was read."""

    name: str  # as the user gave it, for messages
    format: str
    encoding: str = "utf-8"
    byte_order_mark: bool = False
    newline: str = "\n"
    language: str = ""  # of running text
    relative_name: str = ""  # below the folder that was read, or the bare file name
    root: Section = field(default_factory=Section)
    compounds: set[str] = field(default_factory=set)  # the hyphenated words of running text, so far
    dialect: str = ""  # see dialects.py
    path: Path | None = None  # while it is read, for the files that it refers to
    companions: frozenset[Path] = frozenset()  # the files that are read along with it


class Provenance(NamedTuple):
    """Where one sentence stood, and how it was written."""

    document: Document
    section: Section
    number: int  # counted from 1 in the document, broken sentences included
    line: int
    before: str  # the filler since the last sentence, beginning with the line break that ended it
    text: str
    tree: Tree | None = None  # as read: a tree that still equals it is written as `text`


def provenance_of(tree: Tree) -> Provenance | None:
    return tree.source if isinstance(tree.source, Provenance) else None


def with_provenance(tree: Tree, source: Provenance | None) -> Tree:
    return Tree(tree.terminals, tree.phrases, tree.id, tree.comments, tree.attributes, tree.excerpt, source)


def count_lines(text: str) -> int:
    """The line breaks in `text`, of any of the three kinds."""
    breaks = text.count("\n")
    return breaks + text.count("\r") - text.count("\r\n") if "\r" in text else breaks


def split_lines(text: str) -> list[str]:
    """Unlike `str.splitlines`, this leaves form feeds and Unicode separators inside their words."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.split("\n")
