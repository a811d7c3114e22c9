"""Adding sentences at the end of a project: all of them, or none."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path, PurePosixPath

from annotator.formats.reading import CorpusFile, Entry, ReadOptions, corpus_files
from annotator.formats.writing import entry_provenance
from annotator.project.errors import ProjectError, SaveError
from annotator.project.importing import Extent, Importer, Progress, entries_of_files
from annotator.project.locations import is_project
from annotator.project.project import Project
from annotator.project.storage.database import Spool
from annotator.project.storage.rows import TABLES, UPSERTS, DocumentRow
from parsers.trees import Tree

PASTED = "pasted text.txt"
"""The name that such text gets when a project is exported as several files."""


def check_addable(project: Project) -> None:
    project.require_local(
        "Sentences cannot be added here", "A manager does that with `annotator team extend`."
    )
    try:
        project.storage.commit()
    except SaveError as error:
        raise SaveError(f"{error} Sentences can be added once saving works.") from error


def _identity(path: Path) -> object:
    """The same for all names of one file."""
    status = path.stat() if path.exists() else None
    return (status.st_dev, status.st_ino) if status and status.st_ino else path.resolve()


class Addition:
    """Made in the project's thread. Its methods may run in another, while the project is left alone.

    They return the new keys. Afterwards the project must `reload`.
    """

    def __init__(self, project: Project) -> None:
        check_addable(project)
        self._storage, self._files = project.storage, project.originals.files()
        self._names = {row.relative_name for row in self._storage.rows(DocumentRow)}
        self._extent = Extent(*self._storage.sources.highest_ids(), project.setting("highest_number", 0))

    def lacking(self, sources: Sequence[Path | CorpusFile]) -> list[CorpusFile]:
        """Those of the files that are not in the project yet."""
        files, known = corpus_files(sources), {_identity(path) for path, _ in self._files.values()}
        for file in files:
            if is_project(file.path):
                raise ProjectError(f"{file.path}: This is a project. Export it, and add the exported file.")
        if lacking := [file for file in files if _identity(file.path) not in known]:
            return lacking
        what = f"{files[0].path.name} is" if len(files) == 1 else "All these files are"
        raise ProjectError(f"{what} in the project already.")

    def add_files(
        self,
        files: Sequence[CorpusFile],
        options: ReadOptions | None = None,
        progress: Progress | None = None,
        warnings: list[str] | None = None,
    ) -> range:
        named = [file._replace(relative_name=self._claim_name(file.relative_name)) for file in files]
        return self._add(entries_of_files(named, options or ReadOptions(), progress, warnings))

    def add_text(self, entries: Iterable[Entry]) -> range:
        """Entries that have no file behind them. Those without an id go on with the project's numbers."""
        return self._add(self._numbered(entries))

    def _numbered(self, entries: Iterable[Entry]) -> Iterator[Entry]:
        numbers, documents = count(self._extent.highest_number + 1), set()
        for entry in entries:
            source = entry_provenance(entry)
            if source and source.document not in documents:
                documents.add(source.document)
                source.document.relative_name = self._claim_name(PASTED)
            if isinstance(entry, Tree) and entry.id in ("", source and str(source.number)):
                entry = replace(entry, id=str(next(numbers)))
            yield entry

    def _claim_name(self, wanted: str) -> str:
        """Two documents of one name could not be exported into one folder."""
        name, path, numbers = wanted, PurePosixPath(wanted), count(2)
        while name in self._names:
            name = str(path.with_stem(f"{path.stem} {next(numbers)}"))
        self._names.add(name)
        return name

    def _add(self, entries: Iterable[Entry]) -> range:
        rows: defaultdict[type, Spool] = defaultdict(Spool)
        importer = Importer(lambda row: rows[type(row)].append(row), self._storage.path, self._extent)
        try:
            for entry in entries:
                importer.add(entry)
            importer.finish()
            self._storage.write([(UPSERTS[kind], rows[kind]) for kind in TABLES if kind in rows])
        except (SaveError, OSError) as error:
            raise SaveError(f"{error} Nothing was added.") from error
        first = self._extent.sentence + 1
        return range(first, first + importer.sentences)
