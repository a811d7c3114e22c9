"""annotator scheme"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from annotator.cli.options import Encoding, FromFormat

if TYPE_CHECKING:
    from annotator.project import Project
    from annotator.schemes import ProjectScheme


class KindName(StrEnum):
    TAG = "tags"
    CATEGORY = "categories"
    EDGE = "edges"
    SECONDARY = "secondary_edges"
    MORPHOLOGY = "morphology"


def scheme(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", readable=False, help="A project, a treebank, a scheme's file, negra or penn."
        ),
    ],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="OUT", help="Default: standard output.")
    ] = None,
    source: Annotated[
        Path | None,
        typer.Option(
            "--set",
            metavar="SCHEME",
            readable=False,
            help="Give the project this scheme: a .toml file, negra, penn, another project, a list of labels "
            "(.csv, .tsv, .txt), or a NeGra or TIGER file whose header lists them.",
        ),
    ] = None,
    added: Annotated[
        Path | None,
        typer.Option("--add", metavar="SCHEME", readable=False, help="Add the labels and rules of this one."),
    ] = None,
    from_trees: Annotated[
        bool, typer.Option("--from-trees", help="Add the labels that the project's trees use.")
    ] = False,
    closed: Annotated[
        bool | None, typer.Option("--closed/--open", help="Whether unknown labels are refused.")
    ] = None,
    rename: Annotated[
        tuple[str, str] | None,
        typer.Option(metavar="OLD NEW", help="Rename a label in all trees, or merge it into another."),
    ] = None,
    kind: Annotated[
        KindName | None,
        typer.Option(
            help="What a list holds (default: tags), or what is renamed (default: what has the name)."
        ),
    ] = None,
    from_format: FromFormat = None,
    encoding: Encoding = None,
) -> None:
    """Print the scheme in force as TOML, or change a project's scheme."""
    from annotator.cli import streams
    from annotator.cli.corpora import need_project
    from annotator.corpus.tables import refuse_input
    from annotator.project import Project
    from annotator.schemes.files import write_scheme
    from annotator.schemes.toml_text import to_toml

    if output and not streams.is_standard_output(output):
        refuse_input(output, [file])
        if output.exists() and output.suffix.lower() != ".toml":
            raise typer.BadParameter(f"{output} exists, and is no .toml file.", param_hint="--output")
    if changes := bool(source or added or from_trees or rename) or closed is not None:
        with Project(need_project(file), strict=True) as project:
            if source or added or from_trees or closed is not None:
                _change(project, source, added, from_trees, closed, kind or KindName.TAG)
            if rename:
                _rename(project, *rename, kind)
    if output or not changes:
        with _whole_scheme(file, from_format, encoding) as whole:
            if output and not streams.is_standard_output(output):
                write_scheme(whole, output)
            else:
                print(to_toml(whole), end="")


@contextmanager
def _whole_scheme(file: Path, format: str | None, encoding: str | None) -> Iterator["ProjectScheme"]:
    """With all its structure spelt out, and with the labels in use if it is derived."""
    from annotator.cli.corpora import opened
    from annotator.corpus.scheme_in_force import in_force, with_used_labels
    from annotator.formats.reading import ReadOptions
    from annotator.project import is_project
    from annotator.project.label_usage import label_usage
    from annotator.schemes.changing import with_labels
    from annotator.schemes.files import header_of, is_scheme_file, read_scheme

    if is_scheme_file(file) or file.suffix.lower() == ".csv":
        yield read_scheme(file)
        return
    with opened([file], format, encoding) as corpus:
        found, structure = in_force(corpus)
        is_derived = not found.labels
        is_readable_twice = (file.is_file() or file.is_dir()) and not is_project(file)
        if is_readable_twice and (header := header_of(file, ReadOptions(format, encoding))):
            found = with_labels(found, header.labels)
        if is_derived:
            found = with_used_labels(found, label_usage(corpus.blocks()), structure)
        yield found.stating(structure)


def _change(
    project: "Project",
    source: Path | None,
    added: Path | None,
    from_trees: bool,
    closed: bool | None,
    kind: KindName,
) -> None:
    from annotator.cli.streams import tell
    from annotator.corpus.checking.rules import faults_of
    from annotator.corpus.scheme_in_force import completed, in_force, scheme_from, with_used_labels
    from annotator.project.label_usage import label_usage
    from annotator.project.own_scheme import set_own_scheme
    from annotator.project.snapshot import Snapshot
    from annotator.schemes import LabelKind
    from annotator.schemes.changing import joined

    with Snapshot(project.path) as snapshot:
        (new, structure), usage = in_force(snapshot), label_usage(snapshot.blocks())
    if source:
        new = completed(scheme_from(source, LabelKind(kind)), new)
    if added:
        new = joined(new, scheme_from(added, LabelKind(kind)))
    if from_trees or (closed and not new.labels):
        new = with_used_labels(new, usage, new.over(structure))
    new = replace(new, closed=new.closed if closed is None else closed)
    set_own_scheme(project, new)
    tell(f"The project's scheme is {'closed' if new.closed else 'open'}, and has {new.summary}.")
    for note in faults_of(new.rules):
        tell(note)
    for each in LabelKind:
        unknown = sorted({part for value in usage[each] for part in new.unlisted(each, value)})
        if unknown:
            tell(f"It lacks {each.plural} of the trees: {' '.join(unknown)}. `annotator check` lists them.")


def _rename(project: "Project", old: str, new: str, kind: KindName | None) -> None:
    from annotator.cli.corpora import show_progress
    from annotator.cli.streams import tell
    from annotator.corpus.relabelling import Relabelling
    from annotator.corpus.scheme_in_force import in_force, used_labels
    from annotator.project.label_usage import label_usage
    from annotator.project.snapshot import Snapshot
    from annotator.schemes import LabelKind, SchemeError

    with Snapshot(project.path) as snapshot:
        (present, structure), usage = in_force(snapshot), label_usage(snapshot.blocks())
    counts = {each: used_labels(present, usage, structure, each) for each in LabelKind}
    having = [each for each in LabelKind if old in present.table(each) or old in counts[each]]
    kinds = [LabelKind(kind)] if kind else list(dict.fromkeys(map(present.kind_listing, having)))
    if not kinds:
        raise SchemeError(f"Neither the scheme nor the trees have the label “{old}”.")
    if len(kinds) > 1:
        raise SchemeError(f"{old} is among the {' and the '.join(kinds)}. Say which with --kind.")
    relabelling = Relabelling(project, present, kinds[0], old, new, counts[kinds[0]])
    relabelling.begin()
    relabelling.write(lambda share, _: show_progress("Renaming", share))
    show_progress("Renaming", 1)
    tell(relabelling.finish() + (" `annotator undo` takes that back." if relabelling.nodes else ""))
