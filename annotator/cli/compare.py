"""annotator compare"""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from annotator.cli.corpus_options import Among, AsJson, Colleague, OnlyDone, names_in
from annotator.cli.options import Encoding

if TYPE_CHECKING:
    from annotator.cli.streams import DamageLog
    from annotator.corpus.agreement.comparison import Comparison
    from annotator.corpus.agreement.matrix import Matrix
    from annotator.corpus.agreement.pairing import Pair
    from annotator.corpus.agreement.versions import Scope

_LISTED = 10


def compare(
    first: Annotated[Path, typer.Argument(metavar="A", readable=False)],
    second: Annotated[
        Path | None,
        typer.Argument(metavar="[B]", readable=False, help="Without it, a colleague within the project A."),
    ] = None,
    colleague: Colleague = None,
    all_pairs: Annotated[
        bool, typer.Option("--all", help="Every pair of annotators in the project A.")
    ] = False,
    among: Among = None,
    reference: Annotated[
        str | None,
        typer.Option(
            metavar="NAME|FILE",
            help="With --all, what to hold everybody against. Default: the agreed versions.",
        ),
    ] = None,
    done: OnlyDone = False,
    confusions: Annotated[int, typer.Option(metavar="N", min=0, help="So many of each kind.")] = _LISTED,
    as_json: AsJson = False,
    encoding: Encoding = None,
) -> None:
    """Measure how far annotators agree, and on what they do not."""
    from annotator.cli import corpora, streams
    from annotator.corpus.agreement.comparison import Comparison
    from annotator.corpus.agreement.versions import Scope
    from parsers.errors import InputError

    log, people = streams.DamageLog(), names_in(among)
    result: Matrix | Comparison
    if all_pairs or reference is not None:
        if second or colleague:
            raise typer.BadParameter(
                "It takes one project. --among chooses people in it.", param_hint="--all"
            )
        result = _matrix(corpora.need_project(first), Scope(people, done), reference, log, encoding)
        compared = sum(
            result.scores(*pair).sentences for pair in (*result.pairs(), *result.reference_pairs())
        )
    else:
        result = Comparison()
        for share in result.measure(_pairs(first, second, colleague, people, log, encoding), done):
            corpora.show_progress("Comparing", share)
        compared = result.scores.sentences
    if as_json:
        print(json.dumps(result.as_data(confusions), ensure_ascii=False))
    elif isinstance(result, Comparison):
        _print_comparison(result, confusions)
    elif compared:
        _print_matrix(result)
    if not compared:
        raise InputError("No sentence was compared: none has the same words and a tree on both sides.")
    log.exit_if_any()


def _pairs(
    first: Path,
    second: Path | None,
    colleague: str | None,
    people: list[str],
    log: "DamageLog",
    encoding: str | None,
) -> list["Pair"]:
    from annotator.cli.streams import show_reading
    from annotator.corpus.agreement.colleagues import own_versions
    from annotator.corpus.agreement.pairing import paired
    from annotator.corpus.agreement.versions import Scope, choose_colleague, pairs_of
    from annotator.project import is_project
    from annotator.project.snapshot import Snapshot

    if people and (second or colleague or len(people) != 2):
        raise typer.BadParameter("Give one project and two names, or add --all.", param_hint="--among")
    if second and not colleague:
        return paired(*(own_versions(path, log.add, encoding, show_reading) for path in (first, second)))
    if second or not is_project(first):
        raise typer.BadParameter("Give two treebanks, or one project that holds a colleague's work.")
    with Snapshot(first) as snapshot:
        names = Scope(people or [snapshot.owner, choose_colleague(snapshot, colleague)]).names(snapshot)
        return pairs_of(snapshot, *names)


def _matrix(
    path: Path, scope: "Scope", reference: str | None, log: "DamageLog", encoding: str | None
) -> "Matrix":
    from annotator.cli import corpora
    from annotator.corpus.agreement.colleagues import own_versions
    from annotator.corpus.agreement.matrix import Matrix
    from annotator.corpus.agreement.pairing import paired
    from annotator.corpus.agreement.versions import AGREED, all_versions, title_of
    from annotator.project.snapshot import Snapshot
    from parsers.errors import InputError

    with Snapshot(path) as snapshot:
        names, known = scope.names(snapshot), snapshot.annotators()
        name = (
            AGREED
            if reference is None or (reference == title_of(AGREED) and reference not in known)
            else reference
        )
        if name in (*known, AGREED):
            sentences = all_versions(snapshot, {*names, name})
        elif Path(name).exists():
            sentences = all_versions(snapshot, names)
            pairs = paired(snapshot.records(), own_versions(Path(name), log.add, encoding))
            theirs = {own.key: other for own, other in pairs if own and other}
            for sentence in (each for each in sentences if each.key in theirs):
                sentence.records[name] = theirs[sentence.key]
        else:
            raise InputError(f"“{name}” is neither a file nor one of the annotators: {', '.join(known)}.")
    matrix = Matrix(names, name)
    for share in matrix.measure(sentences, scope):
        corpora.show_progress("Comparing", share)
    if reference is not None and not matrix.sentences[name]:
        raise InputError(f"The reference “{reference}” has a tree for none of the project's sentences.")
    return matrix


def _print_comparison(comparison: "Comparison", confusions: int) -> None:
    from annotator.corpus.agreement.comparison import Outcome
    from annotator.corpus.agreement.scores import LABELS

    scores = comparison.scores
    print(f"{'Sentences compared':<28}{scores.sentences:>7,}")
    for title, value, kappa in scores.rows():
        print(f"{title:<28}{value:>7}  {kappa}".rstrip())
    for name, title in LABELS.items():
        if listed := scores.confusions(name, confusions):
            print(f"\n{f'{title} confused':<22}{'A':<10}B")
            for a, b, count in listed:
                print(f"{count:>20,}  {a or 'none':<9} {b or 'none'}")
    for outcome in Outcome:
        if outcome is not Outcome.SAME and (sentences := comparison.sentences[outcome]):
            names = [each.name for each in sentences[:_LISTED]] + (["…"] if sentences[_LISTED:] else [])
            print(f"\nSentences {outcome} ({len(sentences):,}): {', '.join(names)}")
            for name, detail in (each for each in sentences if each.detail):
                print(f"  {name}: {detail}")


def _print_matrix(matrix: "Matrix") -> None:
    """A line for each pair, which stays readable for a whole class."""
    from annotator.corpus.agreement.scores import MEASURES, share_text
    from annotator.corpus.agreement.versions import title_of

    tables = {
        "Pair": [(f"{a} – {b}", matrix.scores(a, b)) for a, b in matrix.pairs()],
        "With all others": [(name, matrix.pooled(name)) for name in matrix.people if matrix.people[2:]],
        f"Against {title_of(matrix.reference or '')}": [
            (b, matrix.scores(a, b)) for a, b in matrix.reference_pairs()
        ],
    }
    width = max(len(text) for title, rows in tables.items() for text in (title, *(name for name, _ in rows)))
    blocks = []
    for heading, rows in (table for table in tables.items() if table[1]):
        lines = [f"{heading:<{width}}  Sentences" + "".join(f"  {title:>6}" for title in MEASURES.values())]
        for name, scores in rows:
            figures = scores.figures()
            cells = (
                f"  {share_text(figures[each]):>{max(len(title), 6)}}" for each, title in MEASURES.items()
            )
            lines.append(f"{name:<{width}}  {scores.sentences:>9,}{''.join(cells)}")
        blocks.append("\n".join(lines))
    if uncompared := [f"{a} – {b}: {n:,}" for a, b in matrix.pairs() if (n := matrix.tokenised[a, b])]:
        blocks.append("\n  ".join(["Sentences tokenised differently, and left out", *uncompared]))
    print("\n\n".join(blocks))
