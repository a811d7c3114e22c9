"""annotator check"""

import json
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from annotator.cli.corpus_options import AsJson, File, Limit
from annotator.cli.models import Jobs, cores
from annotator.cli.options import Encoding, FromFormat

if TYPE_CHECKING:
    from annotator.corpus.checking.findings import Finding
    from annotator.corpus.sources import Corpus

_EXAMPLES = 3


def check(
    file: File,
    model: Annotated[
        str | None,
        typer.Option(
            "--model",
            "-m",
            metavar="M",
            help="de, en or a path. Default: the project's, or one that fits the tags.",
        ),
    ] = None,
    no_model: Annotated[
        bool, typer.Option("--no-model", help="Only the scheme and variation; fast.")
    ] = False,
    scheme: Annotated[
        Path | None,
        typer.Option(
            "--scheme",
            metavar="SCHEME",
            readable=False,
            help="Hold the corpus to this one: a .toml file, negra or penn.",
        ),
    ] = None,
    jobs: Jobs = None,
    limit: Limit = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 1 if the scheme is violated, or a rule is skipped.")
    ] = False,
    as_json: AsJson = False,
    from_format: FromFormat = None,
    encoding: Encoding = None,
) -> None:
    """List likely errors, the likeliest first."""
    from annotator.cli.corpora import opened, show_progress
    from annotator.cli.streams import tell
    from annotator.corpus.checking.findings import CheckKind
    from annotator.corpus.checking.whole import check_corpus
    from annotator.corpus.scheme_in_force import scheme_from

    given = scheme_from(scheme) if scheme else None
    with opened([file], from_format, encoding) as corpus:
        model = model or _model_for(corpus)
        processes = 0 if no_model else jobs or cores()
        result, findings = check_corpus(corpus, model, processes, show_progress, given)
        rows = [_as_data(finding, corpus) for finding in findings[:limit]]
        if as_json:
            print(json.dumps(rows, ensure_ascii=False))
        for row in [] if as_json else rows:
            elsewhere = f" (see {', '.join(row['elsewhere'])})" * bool(row["elsewhere"])
            print(row["sentence"], row["source"], f"{row['text']}{elsewhere}", sep="\t")
        for note in result.skipped:
            tell(note)
        counts = Counter(finding.source for finding in findings)
        listed = ", ".join(f"{source} {counts[source]:,}" for source in CheckKind)
        tell(f"Sentences checked: {len(result.keys):,} of {len(corpus):,}. Findings: {listed}.")
        if not (model or no_model):
            tell("No bundled model fits this corpus, so none was asked. --model names one.")
    if strict and (counts[CheckKind.SCHEME] or result.skipped):
        raise typer.Exit(1)


def _model_for(corpus: "Corpus") -> str | None:
    from annotator.corpus.sources import sample_of
    from annotator.editing.settings import MODEL
    from annotator.project.own_scheme import renamings
    from parsers.storage.catalog import choose_model

    choice: str | None = corpus.setting(MODEL)
    return choose_model(sample_of(corpus), renamings(corpus)) if choice is None else choice or None


def _as_data(finding: "Finding", corpus: "Corpus") -> dict[str, Any]:
    tree = corpus.record(finding.location.key).tree
    return {
        "sentence": tree.id,
        "positions": sorted({p for node_id in finding.location.nodes for p in tree.positions(node_id)}),
        "source": finding.source,
        "text": finding.text,
        "weight": round(finding.weight, 2),
        "elsewhere": [corpus.record(location.key).tree.id for location in finding.elsewhere[:_EXAMPLES]],
    }
