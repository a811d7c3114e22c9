"""Running the rules of a scheme, so that a faulty or slow one is skipped and holds nobody up.

The queries run in a process of their own, because nothing else stops a regular expression. It is no
`multiprocessing` child, since the window's check runs in one of those, and they may not have children.
"""

import pickle
import subprocess
import sys
import threading
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from annotator.corpus.context import Location
from annotator.corpus.query import QueryError, parse_query
from annotator.project.node_table import Block
from annotator.schemes import Rule
from parsers.trees.scheme import Scheme

SECONDS, SECONDS_PER_BYTE = 0.25, 1e-5
"""Processor time that one rule may take for a block: about three seconds for one of 500 sentences."""
TOO_SLOW = "Its query takes too long."
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; from annotator.corpus.checking.rule_server import serve; serve()"
)


class RuleMatch(NamedTuple):
    rule: Rule
    location: Location


class RuleRunner:
    """One thread at a time may ask. Any thread may `close`."""

    def __init__(self) -> None:
        self.skipped: dict[Rule, str] = {}  # with the reason
        self._process: subprocess.Popen[bytes] | None = None
        self._lock, self._is_closed = threading.Lock(), False

    def matches(self, rules: Sequence[Rule], scheme: Scheme, block: Block) -> list[RuleMatch]:
        """The scheme tells the heads."""
        seconds = SECONDS + SECONDS_PER_BYTE * len(block.columns)
        found: list[RuleMatch] = []
        waiting = [rule for rule in dict.fromkeys(rules) if rule not in self.skipped]
        while waiting and (process := self._started()):
            assert process.stdin and process.stdout
            try:
                pickle.dump((waiting, scheme, block, seconds), process.stdin)
                process.stdin.flush()
                while waiting:
                    answer, rule = pickle.load(process.stdout), waiting.pop(0)
                    if isinstance(answer, str):
                        self.skipped[rule] = answer
                    else:
                        found += (RuleMatch(rule, location) for location in answer)
            except (EOFError, OSError, ValueError, pickle.UnpicklingError):  # the process has ended
                self.skipped[waiting.pop(0)] = TOO_SLOW
                self._stop()
        return found

    def close(self) -> None:
        self._is_closed = True
        self._stop()

    def _started(self) -> "subprocess.Popen[bytes] | None":
        with self._lock:
            if not (self._process or self._is_closed):
                self._process = subprocess.Popen(
                    [sys.executable, "-c", _START, *sys.path],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
            return self._process

    def _stop(self) -> None:
        with self._lock:
            if process := self._process:
                self._process = None
                process.kill()
                with suppress(OSError), process:  # closes the pipes, and waits
                    pass


def fault_of(rule: Rule) -> str:
    """Why its query cannot be read, or ""."""
    try:
        parse_query(rule.query, rule.ignore_case)
    except QueryError as error:
        return f"Its query is faulty at character {error.position + 1}. {error.cause}"
    return ""


def skipping_notes(rules: Iterable[Rule], skipped: dict[Rule, str]) -> list[str]:
    """What to tell the user."""
    return [
        f"Rule {number} (“{rule.message}”, {rule.query}) is skipped. {skipped[rule]}"
        for number, rule in enumerate(rules, 1)
        if rule in skipped
    ]
