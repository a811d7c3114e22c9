"""The folders that a project was imported from, and the files that have come into them since."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path, PurePosixPath

from annotator.formats.errors import FormatError
from annotator.formats.reading import CorpusFile, corpus_files
from annotator.project.codec import storable
from annotator.project.originals import Fingerprint
from annotator.project.project import Project
from annotator.project.storage.rows import DocumentRow

_FOLDERS = "folders"
"""The setting that names a document of each imported folder. Unlike a path, that outlasts a move."""
IGNORED = "ignored_files"
"""The setting with the names, below their folder, of the files that the user does not want."""


def imported_folders(project: Project) -> list[Path]:
    roots, documents = _roots(project), project.setting(_FOLDERS)
    if documents is not None:
        return [roots[document] for document in documents if document in roots]
    # The first release and the command line make no note. A project lies beside a file, but outside a folder.
    home = project.path.resolve()
    return [
        root
        for root, files in Counter(roots.values()).items()
        if root != home.parent and (files > 1 or root.name == home.stem)
    ]


def among(sources: Iterable[Path | CorpusFile]) -> list[Path]:
    return [source for source in sources if isinstance(source, Path) and source.is_dir()]


def note_folders(project: Project, folders: Iterable[Path]) -> None:
    """These are the folders that were imported as a whole."""
    documents = {root: document for document, root in _roots(project).items()}
    wanted = {folder.resolve() for folder in folders}
    project.set_setting(_FOLDERS, sorted(documents[folder] for folder in wanted if folder in documents))


def _roots(project: Project) -> dict[int, Path]:
    """By document: the folder that its relative name begins in."""
    files, roots = project.originals.files(), {}
    for row in project.storage.rows(DocumentRow):
        depth = len(PurePosixPath(row.relative_name).parts)
        if row.id in files and 0 < depth <= len(parents := files[row.id][0].parents):
            roots[row.id] = parents[depth - 1]
    return roots


def new_files(project: Project) -> list[CorpusFile]:
    """An empty file is not new, nor is an imported one under another name."""
    if not (folders := imported_folders(project)):
        return []
    known = {
        *project.setting(IGNORED, []),
        *(row.relative_name for row in project.storage.rows(DocumentRow) if not row.path),
    }
    paths, by_size = set(), defaultdict(list)
    for path, fingerprint in project.originals.files().values():
        paths.add(str(path))
        by_size[fingerprint.size].append(fingerprint)

    def is_new(file: CorpusFile) -> bool:
        if storable(str(file.path)) in paths or storable(file.relative_name) in known:
            return False
        size = file.path.stat().st_size
        return size > 0 and not _is_among(file.path, by_size[size]) and str(file.path.resolve()) not in paths

    found: list[CorpusFile] = []
    for folder in filter(Path.is_dir, folders):
        with suppress(FormatError, OSError):  # the folder is empty by now, or out of reach
            found += filter(is_new, corpus_files([folder]))
    return found


def _is_among(path: Path, fingerprints: Collection[Fingerprint]) -> bool:
    return any(fingerprint._replace(modified=-1).fits(path) for fingerprint in fingerprints)


def ignore(project: Project, files: Iterable[CorpusFile]) -> None:
    names = {*project.setting(IGNORED, []), *(storable(file.relative_name) for file in files)}
    project.set_setting(IGNORED, sorted(names))
