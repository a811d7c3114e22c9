"""The treebanks that the benchmarks of models read, and how they print what they find."""

import argparse
import gc
from functools import cache
from pathlib import Path

from annotator.formats import read

MODELS = {"de-squoia": "de", "de-pcc": "de", "en-masc": "en", "en-craft": "en"}


def command_line(description, corpora=()):
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, help="holds de-squoia/dev.export, en-masc/dev.mrg and so on")
    parser.add_argument(
        "--every", type=int, default=1, metavar="N", help="measure on every Nth sentence only"
    )
    if corpora:
        parser.add_argument("--corpora", nargs="+", default=corpora, choices=MODELS)
        parser.add_argument("--model", help="in place of the bundled one")
    return parser


def path_of(folder, corpus, part):
    return folder / corpus / f"{part}.{'export' if corpus.startswith('de') else 'mrg'}"


@cache
def trees_of(folder, corpus, part):
    trees = list(read(path_of(folder, corpus, part)))
    gc.freeze()  # or searching them for cycles would count as time of what is measured
    return trees


def words_of(tree):
    return [word.text for word in tree.words]


def show(title, **figures):
    cells = (
        f"{name} {value:.2f}" if isinstance(value, float) else f"{name} {value}"
        for name, value in figures.items()
    )
    print(f"{title}: {', '.join(cell.replace('_', ' ') for cell in cells)}", flush=True)
