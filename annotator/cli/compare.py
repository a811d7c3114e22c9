"""annotator compare, annotator take and annotator reconcile"""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from annotator.cli.corpus_options import AsJson, Colleague, ProjectFile
from annotator.cli.options import Encoding

if TYPE_CHECKING:
    from annotator.corpus.agreement.colleagues import Reconciliation
    from annotator.corpus.agreement.scores import Agreement
    from parsers.trees import Tree

_LISTED = 10


def compare(
    first: Annotated[Path, typer.Argument(metavar="A", readable=False)],
    second: Annotated[
        Path | None,
        typer.Argument(metavar="[B]", readable=False, help="Without it, a colleague within the project A."),
    ] = None,
    colleague: Colleague = None,
    done: Annotated[bool, typer.Option("--done", help="Only sentences that both have marked done.")] = False,
    confusions: Annotated[int, typer.Option(metavar="N", min=0, help="So many of each kind.")] = _LISTED,
    as_json: AsJson = False,
    encoding: Encoding = None,
) -> None:
    """Measure how far two annotators agree, and on what they do not."""
    from annotator.cli import corpora, streams
    from annotator.corpus.agreement.colleagues import choose_colleague, own_versions, pairs_with
    from annotator.corpus.agreement.pairing import paired
    from annotator.corpus.agreement.scores import Agreement
    from annotator.project import is_project
    from annotator.project.snapshot import Snapshot
    from parsers.errors import InputError

    log, agreement = streams.DamageLog(), Agreement()
    if second and not colleague:
        pairs = paired(*(own_versions(path, log.add, encoding) for path in (first, second)))
    elif is_project(first) and not second:
        with Snapshot(first) as snapshot:
            pairs = pairs_with(snapshot, choose_colleague(snapshot, colleague))
    else:
        raise typer.BadParameter("Give two treebanks, or one project that holds a colleague's work.")
    for share in agreement.measure(pairs, done):
        corpora.show_progress("Comparing", share)
    if as_json:
        print(json.dumps(agreement.as_data(confusions), ensure_ascii=False))
    else:
        _print_agreement(agreement, confusions)
    if not agreement.brackets["sentences"]:
        raise InputError("No sentence was compared: none has the same words and a tree on both sides.")
    log.exit_if_any()


def _print_agreement(agreement: "Agreement", confusions: int) -> None:
    from annotator.corpus.agreement.scores import LABELS, Outcome

    print(f"{'Sentences compared':<28}{agreement.brackets['sentences']:>7,}")
    for title, value, kappa in agreement.rows():
        print(f"{title:<28}{value:>7}  {kappa}".rstrip())
    for name, title in LABELS.items():
        if listed := agreement.confusions(name, confusions):
            print(f"\n{f'{title} confused':<22}{'A':<10}B")
            for a, b, count in listed:
                print(f"{count:>20,}  {a or 'none':<9} {b or 'none'}")
    for outcome in Outcome:
        if outcome is not Outcome.SAME and (comparisons := agreement.with_outcome(outcome)):
            names = [compared.name for compared in comparisons[:_LISTED]] + ["…"] * (
                len(comparisons) > _LISTED
            )
            print(f"\nSentences {outcome} ({len(comparisons):,}): {', '.join(names)}")
            for compared in (each for each in comparisons if each.detail):
                print(f"  {compared.name}: {compared.detail}")


def take(
    path: ProjectFile,
    file: Annotated[
        Path, typer.Argument(metavar="FILE", readable=False, help="A project or an exported file.")
    ],
    name: Annotated[
        str | None,
        typer.Option("--as", metavar="NAME", help="Default: the project's owner or the file's name."),
    ] = None,
    encoding: Encoding = None,
) -> None:
    """Take a colleague's work into a project, beside your own."""
    from annotator.cli import corpora, streams
    from annotator.corpus.agreement.colleagues import ColleagueImport, name_for
    from annotator.project import Project

    log = streams.DamageLog()
    with Project(corpora.need_project(path)) as project:
        importing = ColleagueImport(project, file, name or name_for(project, file))
        importing.run(encoding=encoding)
        print(importing.finish())
    for line in importing.tokenised:
        streams.tell(f"Tokenised differently. {line}")
    for damage in importing.damage:
        log.add(damage)
    log.exit_if_any()


def reconcile(
    path: ProjectFile,
    colleague: Colleague = None,
    sentence: Annotated[str | None, typer.Option(metavar="ID", help="Only this one.")] = None,
    sides: Annotated[
        str | None,
        typer.Option(
            "--take", metavar="ABBA", help="A side for each difference of that sentence, or one for all."
        ),
    ] = None,
    same: Annotated[
        bool, typer.Option("--same", help="Agree on all sentences without a difference.")
    ] = False,
) -> None:
    """List the differences from a colleague, or decide them.

    What is decided is stored as the agreed version.
    """
    from annotator.cli import corpora, streams
    from annotator.corpus.agreement.colleagues import (
        Reconciliation,
        agree,
        choose_colleague,
        identical_trees,
        pairs_with,
    )
    from annotator.corpus.sources import is_annotated, scheme_of
    from annotator.project import Project
    from annotator.project.snapshot import Snapshot
    from parsers.errors import InputError

    if sides is not None and (sentence is None or same or not sides or sides.upper().strip("AB")):
        raise typer.BadParameter("It needs --sentence, and letters such as ABA.", param_hint="--take")
    with Snapshot(corpora.need_project(path)) as snapshot:
        name, scheme = choose_colleague(snapshot, colleague), scheme_of(snapshot)
        pairs = [(a, b) for a, b in pairs_with(snapshot, name) if a and b and is_annotated(a.tree, a.status)]
        pairs = [(a, b) for a, b in pairs if (not a.is_agreed if sentence is None else a.tree.id == sentence)]
        if sentence is not None and len(pairs) != 1:
            raise InputError(
                f"{path}: {len(pairs)} sentences with the id “{sentence}” have a tree from both."
            )
        if same:
            agreed = list(identical_trees(snapshot, name, [a.key for a, _ in pairs], scheme))
        elif sides:
            agreed = [
                (a.key, _decided(Reconciliation(a.tree, b.tree, scheme), sides.upper())) for a, b in pairs
            ]
        else:
            for a, b in pairs:
                _print_differences(a.tree, b.tree)
            return
    with Project(path) as project:
        streams.tell(f"Sentences agreed: {agree(project.batch_writer(), agreed):,}.")


def _print_differences(a: "Tree", b: "Tree") -> None:
    from annotator.corpus.agreement.differences import differences
    from annotator.corpus.agreement.matching import Alignment
    from annotator.corpus.agreement.pairing import differing_words

    if where := differing_words(a, b):
        print(f"Sentence {a.id} is tokenised differently: {where}")
    elif found := differences(Alignment(a, b)):
        print(f"Sentence {a.id}")
        for number, each in enumerate(found, 1):
            print(f"{number:>4}  {each.kind}: {each.words}")
            print(*(f"{side:>7}: {text}" for side, text in zip("AB", each.texts, strict=True)), sep="\n")


def _decided(reconciliation: "Reconciliation", letters: str) -> "Tree":
    count = len(reconciliation.differences)
    if len(letters) not in (1, count):
        raise typer.BadParameter(f"The sentence has {count} differences.", param_hint="--take")
    reconciliation.sides = ["AB".index(letter) for letter in (letters * count)[:count]]
    return reconciliation.result()
