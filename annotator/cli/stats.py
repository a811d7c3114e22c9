"""annotator stats"""

import json
import textwrap
from pathlib import Path
from typing import Annotated

import typer

from annotator.cli.corpus_options import AsJson, Files
from annotator.cli.options import Encoding, as_wrong_usage


def stats(
    files: Files,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="OUT", help="Draw the page of plots: .svg, .pdf, .png or .tex."
        ),
    ] = None,
    as_json: AsJson = False,
    encoding: Encoding = None,
) -> None:
    """Show progress, label frequencies and actions per sentence."""
    from annotator.cli.corpora import opened
    from annotator.corpus.statistics import LABELS, statistics

    with opened(files, None, encoding) as corpus:
        found = statistics(corpus)
        data = found.as_data()
        if output:
            from annotator.corpus.plots import page
            from annotator.drawing import painting, pictures
            from annotator.drawing.palette import LIGHT

            with as_wrong_usage():
                pictures.renderer_for(output)
            pictures.load_fonts()
            pictures.save_picture(page(found, painting.measure, LIGHT), output)
        if as_json:
            print(json.dumps(data, ensure_ascii=False))
        elif not output:
            print(f"Sentences: {found.sentences:,}\nWords: {found.words:,}\nAgreed: {found.agreed:,}")
            for name, counts in data["progress"].items():
                print(f"{name or 'Progress'}: {', '.join(f'{n:,} {status}' for status, n in counts.items())}")
            if found.actions:
                print(
                    "Actions per done sentence: mean {mean}, median {median}".format(
                        **data["actions_per_sentence"]
                    )
                )
            for name, title in LABELS.items():
                listed = "  ".join(f"{label}\N{NO-BREAK SPACE}{n:,}" for label, n in data[name].items())
                print(f"\n{title}\n{textwrap.fill(listed or 'none', 100, break_on_hyphens=False)}")
