"""annotator train"""

from pathlib import Path
from typing import Annotated

import typer

from annotator.cli.models import Jobs, cores, one_of
from annotator.cli.options import Encoding, FromFormat
from annotator.cli.training import CheckpointFolder, ModelFile, Treebanks, check_output, training_report
from parsers.storage.catalog import ENCODER_LAYERS, HELD_OUT, RECIPES, TEXT_WORDS

_MOST_JOBS = 2  # unless asked for: each holds the treebank and a model's events in memory


def train(
    treebanks: Treebanks,
    output: ModelFile,
    recipe: Annotated[
        str,
        typer.Option(
            metavar="R", callback=one_of(RECIPES), help="best, or paper for the models as published."
        ),
    ] = "best",
    seed: Annotated[
        int, typer.Option(min=0, metavar="N", help="The same seed and data give the same model.")
    ] = 1,
    credit: Annotated[str, typer.Option(metavar="TEXT", help="Whose data this is; kept in the model.")] = "",
    held_out: Annotated[
        int, typer.Option(min=0, metavar="N", help="The sentences that the reranker learns from.")
    ] = HELD_OUT,
    encoder: Annotated[
        str | None,
        typer.Option(
            metavar="E", help="Add networks over this BERT or RoBERTa: a folder, or a name on the Hub."
        ),
    ] = None,
    encoder_layers: Annotated[
        int, typer.Option(min=1, metavar="N", help="How many of the encoder's layers to use.")
    ] = ENCODER_LAYERS,
    teacher: Annotated[
        str | None, typer.Option(metavar="M", help="Learn also from this model's parses of --text.")
    ] = None,
    text: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", readable=False, help="Raw text for the teacher to parse."),
    ] = None,
    text_words: Annotated[
        int, typer.Option(min=1, metavar="N", help="The most words of the text that are parsed.")
    ] = TEXT_WORDS,
    checkpoints: CheckpointFolder = None,
    jobs: Jobs = None,
    from_format: FromFormat = None,
    encoding: Encoding = None,
) -> None:
    """Learn a tagger, the parsers and the labels from a treebank."""
    from annotator.cli.corpora import own_scheme_among
    from annotator.cli.streams import reading, tell
    from parsers import load_model, train_model

    check_output(output, (*treebanks, *(text or ())))
    teaching, sentences = load_model(teacher) if teacher else None, []
    if text:
        with reading(text, None, None) as raw:
            sentences = [[word.text for word in tree.words] for tree in raw]
    with reading(treebanks, from_format, encoding) as found:
        trees, scheme = found, None
        if own := own_scheme_among(treebanks):
            listed = list(found)
            trees, scheme = iter(listed), own.for_training(listed)
        with training_report() as report:
            model = train_model(
                trees,
                recipe,
                seed=seed,
                credit=credit,
                report=report,
                jobs=jobs or min(cores(), _MOST_JOBS),
                held_out=held_out,
                encoder=encoder,
                encoder_layers=encoder_layers,
                teacher=teaching,
                text=sentences,
                text_words=text_words,
                checkpoints=checkpoints,
                scheme=scheme,
            )
        model.save(output)
        tell(
            f"Wrote {output}, learnt from {model.about['sentences']:,} sentences "
            f"(scheme: {model.scheme.name})."
        )
