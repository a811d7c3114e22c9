"""annotator reconcile"""

from string import ascii_uppercase
from typing import TYPE_CHECKING, Annotated

import typer

from annotator.cli.corpus_options import Among, Colleague, OnlyDone, ProjectFile, names_in
from parsers.errors import InputError

if TYPE_CHECKING:
    from annotator.corpus.agreement.curation import Curation
    from annotator.corpus.agreement.versions import Scope, SentenceVersions
    from annotator.project.snapshot import Snapshot


def reconcile(
    path: ProjectFile,
    colleague: Colleague = None,
    among: Among = None,
    done: OnlyDone = False,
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
    adopt: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Take this person's whole tree, wherever none is agreed yet."),
    ] = None,
) -> None:
    """List the differences between the versions of each sentence, or decide them.

    What is decided is stored as the agreed version.
    """
    from annotator.cli import corpora, streams
    from annotator.corpus.agreement import curation, versions
    from annotator.corpus.sources import scheme_of
    from annotator.project import Project
    from annotator.project.snapshot import Snapshot

    if sides is not None and (sentence is None or not sides or sides.upper().strip(ascii_uppercase)):
        raise typer.BadParameter("It needs --sentence, and letters such as ABA.", param_hint="--take")
    if sum((same, sides is not None, adopt is not None)) > 1 or (colleague and among):
        raise typer.BadParameter(
            "Give only one of --take, --same and --adopt, and one of --with and --among."
        )
    with Snapshot(corpora.need_project(path)) as snapshot:
        versions.need_colleagues(snapshot)
        people = (
            [snapshot.owner, versions.choose_colleague(snapshot, colleague)] if colleague else names_in(among)
        )
        scope = versions.Scope([adopt] if adopt else people, done)
        names, sentences = scope.names(snapshot), _chosen(snapshot, scope, sentence)
        if same:
            agreed = list(curation.unanimous(sentences, scope, scheme_of(snapshot)))
        elif sides:
            [(key, _, records)] = sentences
            decided = _decided(curation.Curation(scope.trees(records)), sides.upper())
            agreed = [(key, decided.result(scheme_of(snapshot)))]
        elif adopt:
            agreed = [(key, records[adopt].tree) for key, _, records in sentences]
        else:
            for each in sentences:
                _print_differences(curation.Curation(scope.trees(each.records)), with_names=len(names) > 2)
            return
        for key, tree in agreed:
            curation.require_same_sentence(snapshot.record(key).tree, tree)
    with Project(path) as project:
        streams.tell(f"Sentences agreed: {curation.agree(project.batch_writer(), agreed):,}.")


def _chosen(snapshot: "Snapshot", scope: "Scope", name: str | None) -> list["SentenceVersions"]:
    """The sentence with this id, or all that are not agreed yet."""
    from annotator.corpus.agreement.versions import all_versions

    chosen = []
    for each in all_versions(snapshot, scope.names(snapshot)):
        trees = list(scope.trees(each.records).values())
        if trees and (not each.is_agreed if name is None else trees[0].id == name):
            chosen.append(each._replace(is_agreed=False))
    if name is not None and len(chosen) != 1:
        raise InputError(
            f"{snapshot.path}: {len(chosen)} sentences with the id “{name}” have a tree to curate."
        )
    return chosen


def _print_differences(curation: "Curation", with_names: bool) -> None:
    sentence = f"Sentence {curation.alignment.trees[0].id}"
    for name, where in curation.left_out.items():
        print(f"{sentence} is tokenised differently{f' by {name}' if with_names else ''}: {where}")
    if curation.differences:
        legend = ", ".join(f"{curation.letter(name)}: {name}" for name in curation.names)
        print(f"{sentence} ({legend})" if with_names else sentence)
    for number, each in enumerate(curation.differences, 1):
        print(f"{number:>4}  {each.kind}: {each.words}")
        for sides in each.alternatives:
            letters = " ".join(curation.letter(curation.names[side]) for side in sides)
            print(f"{letters:>7}: {each.texts[sides[0]]}")


def _decided(curation: "Curation", letters: str) -> "Curation":
    count, known = len(curation.differences), list(map(curation.letter, curation.names))
    if curation.left_out and len(known) == 1:
        raise InputError(
            f"Sentence {curation.alignment.trees[0].id} is tokenised differently: "
            f"{next(iter(curation.left_out.values()))}. Make the words the same first, or use --adopt."
        )
    if len(letters) not in (1, count):
        raise typer.BadParameter(f"The sentence has {count} differences.", param_hint="--take")
    if not set(letters) <= set(known):
        raise typer.BadParameter(f"The sentence has the sides {', '.join(known)}.", param_hint="--take")
    for number, letter in enumerate((letters * count)[:count]):
        curation.take(number, known.index(letter))
    return curation
