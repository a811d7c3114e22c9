"""annotator take"""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from annotator.cli.corpus_options import ProjectFile
from annotator.cli.options import Encoding
from annotator.cli.progress import status_line

if TYPE_CHECKING:
    from annotator.corpus.agreement.submissions import Submission
    from annotator.project import Project


def take(
    path: ProjectFile,
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...", readable=False, help="Projects, exported files, or a folder of them."
        ),
    ],
    name: Annotated[
        str | None,
        typer.Option("--as", metavar="NAME", help="Default: the project's owner or the file's name."),
    ] = None,
    each: Annotated[
        bool, typer.Option("--each", help="Each file of a folder is another person's, even if none overlap.")
    ] = False,
    encoding: Encoding = None,
) -> None:
    """Take colleagues' work into a project, beside your own."""
    from annotator.cli import corpora, streams
    from annotator.corpus.agreement.colleagues import ColleagueImport
    from annotator.corpus.agreement.submissions import Submission
    from annotator.project import Project, SaveError
    from parsers.errors import InputError

    if name and each:
        raise typer.BadParameter("With --as, all files are one person's.", param_hint="--each")
    log, failed = streams.DamageLog(), 0
    with Project(corpora.need_project(path)) as project:
        found = [Submission(file, name) for file in files] if name else _whose(project, files, each, encoding)
        for submission in found:
            try:
                importing = ColleagueImport(project, *submission)
                importing.run(partial(status_line.show, f"Taking in {submission.path.name}"), encoding)
            except (InputError, OSError) as error:
                if len(found) == 1 or isinstance(error, SaveError):
                    raise
                streams.tell(str(error))
                failed += 1
                continue
            status_line.end()
            print(importing.finish(), flush=True)
            for line in importing.tokenised:
                streams.tell(f"Tokenised differently. {line}")
            for damage in importing.damage:
                log.add(damage)
    if failed:
        raise InputError(f"{failed:,} of {len(found):,} files could not be taken in.")
    log.exit_if_any()


def _whose(project: "Project", files: list[Path], each: bool, encoding: str | None) -> list["Submission"]:
    from annotator.cli import streams
    from annotator.corpus.agreement.submissions import Submission, is_one_corpus, name_for, submissions

    if len(files) == 1 and not files[0].is_dir():
        return [Submission(files[0], name_for(project, files[0]))]
    found = submissions(project, files)
    if each or len(files) > 1 or not is_one_corpus(project, found, encoding):
        return found
    streams.tell(
        f"No sentence is in two files of {files[0]}, so they count as one person's. "
        "With --each, every file counts as another person's."
    )
    return [Submission(files[0], name_for(project, files[0]))]
