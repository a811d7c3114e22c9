"""The very first start, when no kernel is compiled yet.

Further processes compile the kernels and leave them in Numba's cache. Meanwhile the caller interprets those
that it needs at once. If such a process fails, the caller compiles its kernels when it comes to them.
"""

import gc
import os
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from subprocess import DEVNULL, PIPE, Popen

from parsers.compiled.interpreter import interpreted
from parsers.compiled.kernels import is_yet_to_be_cached
from parsers.decoding.chart.packed import viterbi
from parsers.decoding.task import Task
from parsers.labelling.tags.sentences import tagged
from parsers.model import Model
from parsers.models.best_first.search import run
from parsers.models.bigram.search import fill_chart
from parsers.models.maxent.building.search import derive
from parsers.processes import end_after, lower_priority
from parsers.storage.catalog import NETWORK
from parsers.storage.pretrained import SWITCH
from parsers.trees import Tree

_KERNELS: dict[str, Callable[..., object]] = {
    "maxent": derive,
    NETWORK: viterbi,
    "bigram": fill_chart,
    "best-first": run,
}
"""By parser, a kernel that tells whether it is compiled."""

_SHARES = (["maxent"], [NETWORK, "bigram", "best-first"])  # for two cores: they take about equally long
_SHARES_OF_FOUR = (["maxent"], [NETWORK, "best-first"], ["bigram"])
_NICENESS = 3  # the first suggestion goes first, but other programs do not hold up the rest for long


class FirstStart:
    """On any later start it does nothing."""

    def __init__(self, model: Model, name: str) -> None:
        """`name` is what the model was loaded from."""
        self._helpers: list[threading.Thread] = []
        parts = model.active_parts()
        for share in _SHARES_OF_FOUR if (os.cpu_count() or 1) >= 4 else _SHARES:
            if parsers := [each for each in share if each in parts and is_yet_to_be_cached(_KERNELS[each])]:
                with suppress(OSError):
                    self._helpers.append(_start_helper(name, parsers))

    def at_once(self) -> AbstractContextManager[None]:
        """For work that somebody is waiting for."""
        return interpreted() if any(helper.is_alive() for helper in self._helpers) else nullcontext()

    def wait(self) -> None:
        """Until the kernels are compiled."""
        for helper in self._helpers:
            helper.join()


def _start_helper(name: str, parsers: Sequence[str]) -> threading.Thread:
    """Returns a thread that lives as long as the process."""
    # Not by multiprocessing, whose daemons may have no children.
    command = sys.executable, "-P", "-m", __name__, name, *parsers
    # At a higher NUMBA_OPT they take longer to compile, and run no quicker.
    environment = {"NUMBA_OPT": "1"} | os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), SWITCH: "off"}
    process = Popen(command, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, env=environment)

    def reap() -> None:
        process.wait()
        assert process.stdin
        process.stdin.close()

    thread = threading.Thread(target=reap, daemon=True)
    thread.start()
    return thread


def _help(name: str, parsers: Sequence[str]) -> None:
    # On Windows, loading a library can hang for as long as another thread waits for the standard input.
    pipe = os.dup(sys.stdin.fileno())
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    end_after(lambda: os.read(pipe, 1))  # returns when the caller's end of the pipe closes
    lower_priority(_NICENESS)
    gc.disable()  # the compiler makes millions of objects, and this process soon ends
    model = Model.load(name)
    for parser in parsers:
        _compile(model, parser)
    os._exit(0)  # clearing up after the compiler would take a second


def _compile(model: Model, parser: str) -> None:
    """The tagger's and the labeller's kernels go with the maxent parser's, as they share their steps."""
    words = ["Unheard", "of", "words"]
    if parser == "maxent":
        model.parse(words, parser=parser)
        return
    with interpreted():
        sentence = tagged(Tree.from_words(words), model.parts["tagger"], model.scheme)
        _ = sentence.rows, sentence.taggings.probs
    model.active_parts()[parser].search(Task(sentence, list(range(len(words)))), 1, False)


if __name__ == "__main__":
    _help(sys.argv[1], sys.argv[2:])
