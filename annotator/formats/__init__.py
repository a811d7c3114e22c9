"""From treebank files to trees and back. docs/formats.md describes the formats."""

import pkgutil
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from annotator.formats.diagnosis import DamageReport
from annotator.formats.errors import Damage, DamageError
from annotator.formats.reading import Entry, ReadOptions, string_entries
from parsers.trees import Tree

_MAX_LISTED = 20


def read_string(text: str, format: str | None = None, language: str | None = None) -> list[Tree]:
    """The trees of pasted text, which may be in any format."""
    return list(sound_trees(string_entries(text, "pasted text", ReadOptions(format, None, language))))


def sound_trees(
    entries: Iterable[Entry], on_damage: Callable[[Damage], None] | None = None
) -> Iterator[Tree]:
    listed: list[Damage] = []
    lines: list[str] = []
    report = DamageReport(_MAX_LISTED)
    for entry in entries:
        if isinstance(entry, Tree):
            yield entry
        elif on_damage:
            on_damage(entry)
        else:
            lines += report.add(entry)
            if len(listed) < _MAX_LISTED:
                listed.append(entry)
    if report.count:
        raise DamageError(lines + report.last_lines(), listed, report.count)


def __getattr__(name: str) -> Any:
    """`read` and `write` are public under this package's name too. They take projects, so they live above."""
    if name in ("read", "write"):
        return pkgutil.resolve_name(f"annotator.treebanks:{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
