"""What pasted text is read as, and the project that is made of it. Nothing here is a widget."""

import re
from pathlib import Path
from typing import NamedTuple

from annotator.editing.settings import MODEL
from annotator.editing.splitting import line_of
from annotator.formats.errors import Damage, FormatError
from annotator.formats.provenance import provenance_of
from annotator.formats.reading import Entry, ReadOptions, string_entries
from annotator.formats.writing import entry_provenance
from annotator.project import Project, ProjectError, create_project, unused_path
from annotator.project.locations import path_named
from parsers.storage import catalog
from parsers.trees import Tree

LONGEST = 1_000_000
"""Characters. The preview holds all of them, and would be slow with more."""
_SAMPLE = 200  # sentences, by which the model is chosen
_LONGEST_NAME = 40
_MARKS = ".,;!()[]“”„«»‘’。，！？"


class PastedText(NamedTuple):
    entries: list[Entry]
    format: str = ""
    language: str = ""

    @staticmethod
    def read(text: str, options: ReadOptions) -> "PastedText":
        if len(text) > LONGEST:
            raise FormatError(
                f"The text has more than {LONGEST:,} characters. Save it as a file, and open that."
            )
        entries = list(string_entries(text, "pasted text", options)) if text.strip() else []
        source = entry_provenance(entries[0]) if entries else None
        return PastedText(entries, *((source.document.format, source.document.language) if source else ()))

    @property
    def trees(self) -> list[Tree]:
        return [entry for entry in self.entries if isinstance(entry, Tree)]

    @property
    def broken(self) -> list[Damage]:
        return [entry for entry in self.entries if isinstance(entry, Damage)]

    @property
    def is_bare(self) -> bool:
        """Whether it has nothing but words, so that these can be split and joined freely."""
        return self.format in ("text", "tokens") and not self.broken

    def lines(self) -> list[str]:
        return [line for tree in self.trees if (line := line_of(tree))]

    def corrected(self, lines: list[str]) -> list[Entry]:
        if not self.is_bare or lines == self.lines():
            return self.entries
        return list(string_entries("\n".join(lines) + "\n", "pasted text", ReadOptions("tokens")))

    def fitting_model(self) -> str | None:
        return catalog.choose_model(self.trees[:_SAMPLE])

    def free_name(self, folder: Path) -> str:
        """After its first words."""
        first = next(iter(self.trees), None)
        source = provenance_of(first) if first and self.is_bare else None
        text = source.text if source else line_of(first) if first else ""
        words = [
            word for part in text.split()[:10] if (word := re.sub(r'[<>:"/\\|?*]', "", part).strip(_MARKS))
        ]
        try:
            path = path_named(" ".join(words[:5])[:_LONGEST_NAME], folder)
        except ProjectError:
            path = path_named("Pasted text", folder)
        return unused_path(path).stem


def make_project(entries: list[Entry], path: Path, model: str | None) -> None:
    """`model` is as the MODEL setting."""
    path.parent.mkdir(parents=True, exist_ok=True)
    create_project(entries, path)
    if model is not None:
        with Project(path) as project:
            project.set_setting(MODEL, model)
