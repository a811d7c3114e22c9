"""annotator convert"""

from pathlib import Path
from typing import Annotated

import typer

from annotator.cli.corpus_options import Files, OnlyStatus, status_of
from annotator.cli.options import Encoding, FromFormat, OutputEncoding, TextLanguage, ToFormat
from parsers.errors import InputError


def convert(
    inputs: Files,
    output: Annotated[
        str | None,
        typer.Option(
            "--output",
            "-o",
            metavar="OUT",
            help="A file, a new project (.treebank), or a folder (ending in /) for one file per input. "
            "Default: standard output.",
        ),
    ] = None,
    from_format: FromFormat = None,
    to_format: ToFormat = None,
    encoding: Encoding = None,
    output_encoding: OutputEncoding = None,
    language: TextLanguage = None,
    status: OnlyStatus = None,
    annotator: Annotated[
        str | None, typer.Option(metavar="NAME", help="Of a project, this person's own versions.")
    ] = None,
    reformat: Annotated[
        bool, typer.Option("--reformat", help="Lay the output out afresh, even in the input's own format.")
    ] = False,
) -> None:
    """Convert treebanks, and say what the target format cannot hold."""
    from annotator.cli import streams
    from annotator.formats import sound_trees
    from annotator.formats.reading import ReadOptions
    from annotator.formats.writing import WriteOptions
    from annotator.project import Project, is_project
    from annotator.project.own_scheme import copy_scheme
    from annotator.treebanks import read_entries

    target = Path(output) if output else None
    if target and output and output.endswith(("/", "\\")):
        target.mkdir(parents=True, exist_ok=True)
    streams.check_output(target, to_format)
    if len(inputs) == 1 and is_project(inputs[0]) and not (target and is_project(target)):
        from annotator.cli.export import export

        export(
            inputs[0],
            target,
            WriteOptions(to_format, output_encoding, reformat),
            status_of(status),
            annotator,
        )
        return
    if status or annotator is not None:
        option = "--status" if status else "--annotator"
        raise typer.BadParameter(
            "It needs one project as input, and a treebank as output.", param_hint=option
        )
    if target and not streams.is_standard_output(target):
        _refuse_overwriting(inputs, target)
    log = streams.DamageLog()
    entries = read_entries(
        inputs, ReadOptions(from_format, encoding, language), streams.tell, streams.show_reading
    )
    # A project keeps the broken sentences, to be repaired in the window.
    kept = log.watch(entries) if target and is_project(target) else sound_trees(entries, log.add)
    streams.write_output(kept, target, to_format, None, output_encoding, reformat)
    if target and is_project(target) and is_project(inputs[0]):
        with Project(inputs[0], read_only=True) as source, Project(target, strict=True) as project:
            copy_scheme(source, project)
    log.exit_if_any()


def _refuse_overwriting(inputs: list[Path], target: Path) -> None:
    from annotator.formats.reading import corpus_files

    for file in corpus_files(inputs):
        written = target / file.relative_name if target.is_dir() else target
        if written.is_file() and file.path.is_file() and written.samefile(file.path):
            raise InputError(f"{written}: This is an input, and is never written to. Choose another output.")
