"""The very first start, when no kernel is compiled yet: two processes share the work.

`derive` takes over half of the time. While the caller compiles that, a second process compiles the kernels of
the tagger and the labeller, and leaves them in Numba's cache. Nobody waits for it: what is not there in time,
the caller compiles too.
"""

import os
import sys
import threading
from contextlib import suppress
from subprocess import DEVNULL, PIPE, Popen

from parsers.compiled.kernels import is_yet_to_be_cached
from parsers.model import Model
from parsers.models.maxent.building.search import derive
from parsers.processes import end_after
from parsers.trees import Tree


def share_compiling(model: Model, name: str) -> None:
    """`name` is what the model was loaded from. If there is nothing to share, this returns at once."""
    if not is_yet_to_be_cached(derive) or (os.cpu_count() or 1) < 2:
        return
    # Not by multiprocessing, whose daemons may have no children.
    command = sys.executable, "-P", "-m", __name__, name
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with suppress(OSError):
        helper = Popen(command, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, env=environment)
        threading.Thread(target=_reap, args=(helper,), daemon=True).start()
    tag = next((tag for tag in model.parts["tagger"].tag_names if tag not in model.scheme.punctuation), None)
    model.parse(["a"], [tag], parser="chunker")  # with its tag given, it comes to `derive` first


def _reap(helper: Popen[bytes]) -> None:
    helper.wait()
    assert helper.stdin
    helper.stdin.close()


def _help(name: str) -> None:
    # On Windows, loading a library can hang for as long as another thread waits for the standard input.
    pipe = os.dup(sys.stdin.fileno())
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    end_after(lambda: os.read(pipe, 1))  # returns when the caller's end of the pipe closes
    model, sentence = Model.load(name), Tree.from_words(["Unheard", "of"])
    model.label_edges(sentence, sentence.nodes)


if __name__ == "__main__":
    _help(sys.argv[1])
