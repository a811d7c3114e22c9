"""Writing a project's sentences to files, without ever overwriting what the project does not have."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from annotator.formats.folders import usual_ending, write_folder
from annotator.formats.losses import Loss
from annotator.formats.reading import Entry
from annotator.formats.registry import WRITABLE, format_by_ending, format_named
from annotator.formats.writing import Report, WriteOptions, write_file
from annotator.project.errors import ProjectError
from annotator.project.importing import PROGRESS_STEP, Progress
from annotator.project.label_usage import label_usage
from annotator.project.locations import is_project, is_same_file, working_folder
from annotator.project.own_scheme import own_scheme
from annotator.project.project import Project
from annotator.project.snapshot import Snapshot
from annotator.project.storage.rows import Status
from annotator.schemes.headers import header_with
from annotator.schemes.scheme import Usage


class Export:
    """Made and finished in the project's thread; `run` may be called from another.

    `path` is a file, or a folder that gets one file for each source file. `keys` chooses the sentences;
    without them, all are written. `instead` has somebody's `own_trees`, to be written for these keys.
    """

    def __init__(
        self,
        project: Project,
        path: Path,
        options: WriteOptions,
        keys: Sequence[int] | None = None,
        instead: Mapping[int, str] | None = None,
    ) -> None:
        if keys is not None and not keys:
            raise ProjectError("There is no sentence to export. Choose other sentences.")
        if is_project(path):
            raise ProjectError(f"{path}: This is a project. Export to a treebank file, such as a .mrg file.")
        self._project, self._path, self._options = project, path, options
        self._total = len(project) if keys is None else len(keys)
        self._replaced = self._replaced_sources(is_whole=keys is None)
        self._options = replace(with_scheme(project, options), replaces_source=bool(self._replaced))
        self._entries = project.entries(keys, instead)

    def _replaced_sources(self, is_whole: bool) -> list[Path]:
        """A source may be replaced only by all of itself, in its own format."""
        originals, target = self._project.originals, self._path.resolve()
        sources = [path for path, _ in originals.files().values() if path.exists()]
        replaced = [
            path for path in sources if any(is_same_file(target, each) for each in (path, *path.parents))
        ]
        if not replaced:
            return []
        is_own = all(self._keeps(format) for format in originals.formats())
        if changed := set(replaced) & set(self._project.changed_sources()):
            problem = f"{min(changed)} has changed since it was imported, and those changes would be lost"
        elif not originals.is_complete():
            problem = "A part of the source could not be read, and would be lost"
        elif (
            not (is_whole and is_own) or self._options.reformat or (len(sources) > 1 and not target.is_dir())
        ):
            problem = "A source file can only be replaced by all of its sentences in its own format"
        else:
            return replaced
        raise ProjectError(f"{problem}. Export under another name.")

    def _keeps(self, format: str) -> bool:
        """Whether a document of this format is written as it was read."""
        if self._options.format or not self._path.is_dir():
            target = format_named(self._options.format or format_by_ending(self._path).name, True)
            is_by_ending = not self._options.format and (format, target.name) == ("negra3", "negra")
            return target.dialect is None and (is_by_ending or format in (target.name, *target.includes))
        return format in WRITABLE

    def run(self, progress: Progress | None = None) -> Report:
        entries = self._counted(self._entries, progress)
        if self._path.is_dir():
            return write_folder(entries, self._path, self._options)
        return write_file(entries, self._path, self._options)

    def _counted(self, entries: Iterable[Entry], progress: Progress | None) -> Iterator[Entry]:
        for count, entry in enumerate(entries):
            if progress and count % PROGRESS_STEP == 0:
                progress(min(count / self._total, 1), count)
            yield entry

    def finish(self) -> None:
        """A source that the export replaced does not count as changed."""
        if not self._replaced:
            return
        with suppress(ProjectError), ExitStack() as stack:  # at worst, the user is told of the change
            project = self._project
            if project.read_only:
                project = stack.enter_context(Project(project.path))
            project.originals.accept_files(self._replaced)


def own_trees(project: Project, annotator: str, status: Status | None = None) -> dict[int, str]:
    """One person's own versions, encoded and by key; with a status, those to which that person gave it."""
    with Snapshot(project.path) as snapshot:
        if annotator not in (known := snapshot.annotators()):
            raise ProjectError(
                f"The project holds no work of “{annotator}”. There is that of: {', '.join(known)}."
            )
        return {
            each.key: each.encoded for each in snapshot.records(annotator) if status in (None, each.status)
        }


def with_scheme(project: Project, options: WriteOptions) -> WriteOptions:
    """So that the header lists the labels of the project's own scheme, if the format has a header."""
    if not (scheme := own_scheme(project)):
        return options

    @cache
    def usage() -> Usage:
        with Snapshot(project.path) as snapshot:
            return label_usage(snapshot.blocks())

    return replace(options, with_labels=partial(header_with, scheme, usage))


def last_export(project: Project) -> tuple[str, Path]:
    """The format and path to offer: those used last, or else the source's format under a name of its own."""
    format, path = project.setting("export", ("", ""))
    folder = working_folder(project.path)
    if format in WRITABLE:
        return format, folder / path
    format = next(iter(project.originals.formats()), "")
    if format not in WRITABLE or Loss.PHRASE in WRITABLE[format].drops:
        format = "negra" if _needs_negra(project) else "penn"
    return format, folder / f"{Path(project.path.stem).stem}-annotated{usual_ending(format)}"


def _needs_negra(project: Project) -> bool:
    """Edge labels on words are the mark of that tradition."""
    keys = [*project.ids([Status.DONE, Status.IN_PROGRESS])[:20], 1]
    return any(word.edge for key in keys for word in project.sentence(key).tree.terminals)


def remember_export(project: Project, format: str, path: Path) -> None:
    is_beside = path.parent == working_folder(project.path)
    project.set_setting("export", [format, path.name if is_beside else str(path)])


def project_entries(path: Path) -> Iterator[Entry]:
    """A project read like a treebank."""
    with Project(path, read_only=True) as project:
        yield from project.entries()
