"""annotator change and annotator undo"""

from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from annotator.cli.corpus_options import File, IgnoreCase, OnlyStatus, ProjectFile, QueryText, status_of
from annotator.cli.options import Encoding, ToFormat

if TYPE_CHECKING:
    from annotator.corpus.changes import Operation


def change(
    text: QueryText,
    file: File,
    relabel: Annotated[
        list[str] | None, typer.Option(metavar="NAME=LABEL", help="Set a category or tag.")
    ] = None,
    edge: Annotated[
        list[str] | None, typer.Option(metavar="NAME=LABEL", help="Set or clear an edge label.")
    ] = None,
    wrap: Annotated[
        list[str] | None, typer.Option(metavar="NAME,…=LABEL", help="Add a phrase over these.")
    ] = None,
    dissolve: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Remove a phrase.")] = None,
    apply: Annotated[bool, typer.Option("--apply", help="Make the change in the project.")] = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="OUT", help="Write the changed treebank here.")
    ] = None,
    ignore_case: IgnoreCase = False,
    status: OnlyStatus = None,
    to_format: ToFormat = None,
    encoding: Encoding = None,
) -> None:
    """Relabel, dissolve or wrap the nodes that a query names.

    Without --apply or -o it shows each change and makes none. The first node is named "match".
    """
    from contextlib import ExitStack
    from dataclasses import replace

    from annotator.cli import corpora, streams
    from annotator.corpus import jobs
    from annotator.corpus.changes import Change
    from annotator.corpus.context import context_in
    from annotator.corpus.query import parse_query
    from annotator.corpus.sources import Corpus, InMemoryCorpus, scheme_of
    from annotator.corpus.tables import refuse_input
    from annotator.project import Project, is_project

    query, operations = parse_query(text, ignore_case), list(_operations(relabel, edge, wrap, dissolve))
    if not operations or (apply and output):
        raise typer.BadParameter(
            "Give --relabel, --edge, --wrap or --dissolve, and at most one of --apply and -o."
        )
    if apply and not is_project(file):
        raise typer.BadParameter("A treebank file is never written to. Give -o OUT.", param_hint="--apply")
    with ExitStack() as stack:
        project = stack.enter_context(Project(file)) if apply else None
        corpus: Corpus
        if output:  # the trees are kept with their source, so that what is not changed is written as it was
            streams.check_output(output, to_format)
            refuse_input(output, [file])
            trees = list(stack.enter_context(streams.reading([file], None, encoding)))
        if output and not is_project(file):
            corpus = InMemoryCorpus(trees)
        else:
            corpus = stack.enter_context(corpora.opened([file], None, encoding))
        plan = Change(query, operations, scheme_of(corpus))
        matches = list(
            chain.from_iterable(jobs.matches_to_change(query, plan.names, status_of(status), corpus))
        )
        if project:
            count = project.batch_writer().write(plan.edits(matches, corpus.record), str(plan))
            streams.tell(f"Sentences changed: {count:,}. `annotator undo` takes that back.")
        elif output:
            new = {edit.key: edit.tree for edit in plan.edits(matches, corpus.record)}
            pairs = zip(trees, corpus.records(), strict=True)
            result = (replace(new[r.key], source=tree.source) if r.key in new else tree for tree, r in pairs)
            streams.write_output(result, output, to_format, None)
            streams.tell(f"Sentences changed: {len(new):,}.")
        else:
            for match in matches:
                preview = plan.preview(corpus.record(match.key).tree, match)
                words = context_in(preview.before, preview.nodes).words
                print(preview.before.id, words, preview.summary, sep="\t")
            streams.tell(f"Matches: {len(matches):,}. Nothing was changed; --apply or -o OUT does that.")
        for refusal in plan.refusals:
            streams.tell(f"Left as it is, in sentence {refusal}")


def _operations(*options: Sequence[str] | None) -> Iterator["Operation"]:
    from annotator.corpus.changes import Operation, Verb

    for verb, values in zip(Verb, options, strict=True):
        for value in values or ():
            names, has_label, label = value.partition("=")
            if bool(has_label) == (verb is Verb.DISSOLVE):
                form = "NAME" if has_label else "NAME=LABEL, as in match=NP"
                raise typer.BadParameter(f"“{value}” must have the form {form}.")
            yield Operation(verb, tuple(name.strip() for name in names.split(",")), label.strip())


def undo(
    path: ProjectFile, redo: Annotated[bool, typer.Option("--redo", help="Make the change again.")] = False
) -> None:
    """Undo the last change to many sentences, or agreement."""
    from annotator.cli.corpora import need_project
    from annotator.corpus.changes import step_latest
    from annotator.project import Project

    with Project(need_project(path)) as project:
        print(step_latest(project, forwards=redo))
