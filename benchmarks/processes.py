"""Timing whole processes, on Linux."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from parsers.trees.notation import escape_word

ANNOTATOR = sys.executable, "-m", "annotator"


class Run(NamedTuple):
    output: str
    seconds: float  # by the clock
    processor_seconds: float
    megabytes: float  # the most that the process and its children held together


def held(pid):
    with suppress(OSError):  # it has just ended
        pages = int(Path(f"/proc/{pid}/statm").read_text(encoding="ascii").split()[1])
        lists = (file.read_text(encoding="ascii") for file in Path(f"/proc/{pid}/task").glob("*/children"))
        return pages * resource.getpagesize() / 2**20 + sum(map(held, " ".join(lists).split()))
    return 0


def run(*command, text="", one_core=False):
    cores = os.sched_getaffinity(0)
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as output:
        given.write(text.encode())
        given.seek(0)
        start, before, peak = time.perf_counter(), sum(os.times()[2:4]), 0
        process = subprocess.Popen(
            list(map(str, command)),
            stdin=given,
            stdout=output,
            stderr=subprocess.DEVNULL,
            preexec_fn=lambda: os.sched_setaffinity(0, {max(cores)} if one_core else cores),
        )
        while process.poll() is None:
            peak = max(peak, held(process.pid))
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.1)
        seconds = time.perf_counter() - start
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, process.args)
        output.seek(0)
        return Run(output.read().decode(), seconds, sum(os.times()[2:4]) - before, peak)


def as_lines(trees):
    return "".join(" ".join(escape_word(word.text) for word in tree.words) + "\n" for tree in trees)


def parse(text, parser, jobs=1, model="en"):
    options = "--from", "tokens", "--to", "penn", "--model", model, "--parser", parser, "--jobs", jobs
    return run(*ANNOTATOR, "parse", "-", *options, text=text, one_core=jobs == 1)
