"""Reading speed beside NLTK and treetools, and the memory of `convert`.

python -m benchmarks.reading FOLDER      (with en-masc/train.mrg and de-squoia/train.export)
"""

import re
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

import nltk
from treetools import treeinput

from annotator.formats import read

RUNS = 5
MEASURED_COMMAND = """
import sys, time
from annotator.cli import main
try:
    main(sys.argv[1:])
finally:
    print(time.process_time(), open("/proc/self/status").read())
"""


def peak_megabytes(status):
    """From Linux's /proc/PID/status, which unlike getrusage leaves the parent process out."""
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024


def nltk_trees(path):
    """NLTK's fastest way, for a tree on each line. Its corpus reader is slower."""
    with path.open(encoding="utf-8") as lines:
        for line in lines:
            # It takes a word's final backslash for an escape, and would fail.
            yield nltk.Tree.fromstring(line.replace("\\)", "\\ )"))


def race(title, readers):
    """The best processor time of each, taking turns."""
    best, counts = dict.fromkeys(readers, float("inf")), set()
    for _ in range(RUNS):
        for name, reader in readers.items():
            start = time.process_time()
            counts.add(sum(1 for _ in reader()))
            best[name] = min(best[name], time.process_time() - start)
    [count] = counts
    print(
        f"{title}, {count:,} sentences:",
        ", ".join(f"{name} {seconds:.2f} s" for name, seconds in best.items()),
    )


def convert(source, target):
    command = [sys.executable, "-c", MEASURED_COMMAND, "convert", source, "-o", target]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return f"{float(output.split()[0]):.1f} s, {peak_megabytes(output):.0f} MB"


def main(folder):
    penn, negra = folder / "en-masc/train.mrg", folder / "de-squoia/train.export"
    race("Penn", {"ours": lambda: read(penn), "NLTK": lambda: nltk_trees(penn)})
    race("NeGra", {"ours": lambda: read(negra), "treetools": lambda: treeinput.export(str(negra), "utf-8")})
    with tempfile.TemporaryDirectory() as name:
        for times in (1, 10):
            steps = [Path(name, f"{times}{ending}") for ending in (".mrg", ".xml", ".export", "-back.mrg")]
            steps[0].write_bytes((folder / "en-masc/dev.mrg").read_bytes() * times)
            for source, target in pairwise(steps):
                print(
                    f"convert {times} × en-masc dev, {source.suffix} to {target.suffix}:",
                    convert(source, target),
                )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
