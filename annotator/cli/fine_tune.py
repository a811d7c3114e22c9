"""annotator fine-tune"""

from typing import Annotated

import typer

from annotator.cli.models import Jobs, ModelName, cores
from annotator.cli.options import Encoding, FromFormat
from annotator.cli.training import CheckpointFolder, ModelFile, Treebanks, check_output, training_report


def fine_tune(
    treebanks: Treebanks,
    model: ModelName,
    output: ModelFile,
    epochs: Annotated[int, typer.Option(min=1, metavar="N", help="How often to go through the trees.")] = 2,
    checkpoints: CheckpointFolder = None,
    jobs: Jobs = None,
    from_format: FromFormat = None,
    encoding: Encoding = None,
) -> None:
    """Let a model's encoder learn from the treebank too. This needs PyTorch."""
    from annotator.cli.streams import reading, tell
    from parsers import load_model
    from parsers.training import fine_tuning
    from parsers.training.checkpoints import Checkpoints

    check_output(output, treebanks)
    kept = Checkpoints(checkpoints) if checkpoints else None
    with reading(treebanks, from_format, encoding) as trees:
        with training_report() as report:
            tuned = fine_tuning.fine_tune(load_model(model), trees, epochs, report, jobs or cores(), kept)
        tuned.save(output)
        tell(f"Wrote {output}.")
