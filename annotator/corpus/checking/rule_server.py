"""The process in which the queries of rules run. `rule_runner` starts it, and says why."""

import faulthandler
import os
import pickle
import signal
import sys
import time
from contextlib import suppress
from functools import lru_cache

from annotator.corpus.checking.rule_runner import TOO_SLOW, fault_of
from annotator.corpus.context import Location
from annotator.corpus.query import QueryError, parse_query
from annotator.corpus.search import search
from annotator.project.node_table import Block
from annotator.schemes import Rule
from parsers.trees.scheme import Scheme

_GRACE_SECONDS = 2.0
"""On a busy machine, the clock runs on while a sound query waits for the processor."""

_parsed = lru_cache(maxsize=1024)(parse_query)


def serve() -> None:
    """Each request has rules, a scheme, a block and the seconds that one rule may take. Each is answered."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests, answers = sys.stdin.buffer, sys.stdout.buffer
    with open(os.devnull, "w") as nowhere, suppress(EOFError, OSError):  # noqa: PTH123
        while True:
            rules, scheme, block, seconds = pickle.load(requests)
            for rule in rules:
                # This timer ends the process even inside a regular expression, and without the parent.
                faulthandler.dump_traceback_later(seconds + _GRACE_SECONDS, exit=True, file=nowhere)
                answer = _answer(rule, scheme, block, seconds)
                faulthandler.cancel_dump_traceback_later()
                pickle.dump(answer, answers)
                answers.flush()


def _answer(rule: Rule, scheme: Scheme, block: Block, seconds: float) -> list[Location] | str:
    """The matches, or why the rule cannot be used."""
    start = time.process_time()
    try:
        (matches,) = search(_parsed(rule.query, rule.ignore_case)._replace(scheme=scheme), [block])
    except QueryError:
        return fault_of(rule)
    except Exception as error:  # whatever a query does, the other rules go on
        return f"Its query failed ({type(error).__name__}: {error})."
    return matches.locations() if time.process_time() - start <= seconds else TOO_SLOW
