"""How time and memory grow with the input and the cores: whole processes, on en-masc.

python -m benchmarks.scaling FOLDER [--only help parse jobs train]
"""

import tempfile
from pathlib import Path

from annotator.formats import write
from benchmarks.corpora import command_line, show, trees_of
from benchmarks.processes import ANNOTATOR, as_lines, parse, run


def report(title, done):
    show(
        title, seconds=done.seconds, processor_seconds=done.processor_seconds, megabytes=round(done.megabytes)
    )


def help_text(folder):
    show("annotator --help", seconds=min(run(*ANNOTATOR, "--help").seconds for _ in range(5)))


def longer_input(folder):
    text = as_lines(trees_of(folder, "en-masc", "dev"))
    parse("Compile the kernels first .\n", "maxent")
    for times in (1, 10):
        report(f"parse {times} × dev with maxent", parse(text * times, "maxent"))


def more_jobs(folder):
    text = as_lines(trees_of(folder, "en-masc", "dev"))
    parse("Compile the kernels first .\n", "combined")
    for jobs in (1, 2):
        report(f"parse dev with combined, {jobs} jobs", parse(text, "combined", jobs))


def training(folder):
    trees = trees_of(folder, "en-masc", "train")
    with tempfile.TemporaryDirectory() as name:
        for some in (trees[::10], trees):
            write(some, Path(name, "train.mrg"))
            done = run(*ANNOTATOR, "train", Path(name, "train.mrg"), "-o", Path(name, "en.model"))
            report(f"train on {len(some):,} sentences", done)


PARTS = {"help": help_text, "parse": longer_input, "jobs": more_jobs, "train": training}

if __name__ == "__main__":
    arguments = command_line(__doc__)
    arguments.add_argument("--only", nargs="+", default=PARTS, choices=PARTS)
    options = arguments.parse_args()
    for part in options.only:
        PARTS[part](options.folder)
