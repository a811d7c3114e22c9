"""annotator change and annotator undo"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from annotator.cli.corpus_options import (
    File,
    HeadScheme,
    IgnoreCase,
    MacroFile,
    OnlyStatus,
    ProjectFile,
    QueryText,
    status_of,
)
from annotator.cli.options import Encoding, FromFormat, ToFormat, as_wrong_usage

if TYPE_CHECKING:
    from annotator.corpus.changes import Operation, Verb

Values = list[str] | None


def change(
    text: QueryText,
    file: File,
    relabel: Annotated[
        Values, typer.Option(metavar="NAME=LABEL", help="Set a category, tag or word.")
    ] = None,
    tag: Annotated[Values, typer.Option(metavar="NAME=LABEL", help="Set the tag of a word.")] = None,
    edge: Annotated[Values, typer.Option(metavar="NAME=LABEL", help="Set or clear an edge label.")] = None,
    word: Annotated[Values, typer.Option(metavar="NAME=TEXT", help="Change a word.")] = None,
    lemma: Annotated[Values, typer.Option(metavar="NAME=TEXT", help="Set or clear a lemma.")] = None,
    wrap: Annotated[Values, typer.Option(metavar="NAME,…=LABEL", help="Add a phrase over these.")] = None,
    insert: Annotated[
        Values, typer.Option(metavar="'TREE PLACE'", help="Such as '(NP-SBJ *) before v'. It is named new.")
    ] = None,
    move: Annotated[Values, typer.Option(metavar="'NAME PLACE'", help="Such as 'p into n'.")] = None,
    coindex: Annotated[Values, typer.Option(metavar="NAME,NAME", help="Give these the same index.")] = None,
    dissolve: Annotated[
        Values, typer.Option(metavar="NAME", help="Remove a phrase; its children stay.")
    ] = None,
    prune: Annotated[Values, typer.Option(metavar="NAME", help="Remove a node with all below it.")] = None,
    apply: Annotated[bool, typer.Option("--apply", help="Make the change in the project.")] = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="OUT", help="Write the changed treebank here.")
    ] = None,
    ignore_case: IgnoreCase = False,
    macros: MacroFile = None,
    scheme: HeadScheme = None,
    status: OnlyStatus = None,
    from_format: FromFormat = None,
    to_format: ToFormat = None,
    encoding: Encoding = None,
) -> None:
    """Relabel, move, insert, co-index or remove the nodes that a query names.

    Without --apply or -o it shows each change and makes none. The first node is named "match".

    A LABEL or TEXT may be /EXPRESSION/REPLACEMENT/, as in 'v=/^VB(.*)/V$1/'.

    A PLACE is before, after, "first in" or "last in", and a name. A node can also move into a phrase,
    and a new phrase can go above or below one.
    """
    from contextlib import ExitStack
    from dataclasses import replace

    from annotator.cli import corpora, streams
    from annotator.cli.queries import query_for, scheme_for_query
    from annotator.corpus import jobs
    from annotator.corpus.changes import Change, Verb
    from annotator.corpus.context import context_in
    from annotator.corpus.sources import Corpus, InMemoryCorpus
    from annotator.corpus.tables import refuse_input
    from annotator.project import Project, is_project
    from annotator.project.own_scheme import own_scheme

    given = relabel, tag, edge, word, lemma, wrap, insert, move, coindex, dissolve, prune
    query, operations = (
        query_for(text, ignore_case, macros, [file]),
        _operations(dict(zip(Verb, given, strict=True))),
    )
    if not operations or (apply and output):
        raise typer.BadParameter(
            "Give an operation such as --relabel, --move or --prune, and at most one of --apply and -o."
        )
    if apply and not is_project(file):
        raise typer.BadParameter("A treebank file is never written to. Give -o OUT.", param_hint="--apply")
    with ExitStack() as stack:
        project = stack.enter_context(Project(file)) if apply else None
        corpus: Corpus
        if output:  # the trees are kept with their source, so that what is not changed is written as it was
            streams.check_output(output, to_format)
            refuse_input(output, [file])
            trees = list(stack.enter_context(streams.reading([file], from_format, encoding)))
        if output and not is_project(file):
            corpus = InMemoryCorpus(trees)
        else:
            corpus = stack.enter_context(corpora.opened([file], from_format, encoding))
        query = query._replace(scheme=(structure := scheme_for_query(corpus, scheme)))
        plan = Change(query, operations, structure, own_scheme(corpus))
        blocks = list(jobs.matches_to_change(query, plan.names, status_of(status), corpus))
        matches = [match for block in blocks for match in block.matches]
        if blocks and blocks[-1].absent:
            streams.tell(blocks[-1].absent)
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


def _operations(options: Mapping["Verb", Sequence[str] | None]) -> list["Operation"]:
    from annotator.corpus.changes.operations import parse_operation

    with as_wrong_usage():
        return [parse_operation(verb, value) for verb, values in options.items() for value in values or ()]


def undo(
    path: ProjectFile, redo: Annotated[bool, typer.Option("--redo", help="Make the change again.")] = False
) -> None:
    """Undo the last change to many sentences, or agreement."""
    from annotator.cli.corpora import need_project
    from annotator.corpus.changes import step_latest
    from annotator.project import Project

    with Project(need_project(path)) as project:
        print(step_latest(project, forwards=redo))
