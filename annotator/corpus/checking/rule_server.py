"""The process in which the queries of rules run. `rule_runner` starts it, and says why."""

import faulthandler
import os
import pickle
import signal
import sys
import time
from contextlib import suppress

from annotator.corpus.checking.rule_runner import TOO_SLOW, fault_of
from annotator.corpus.context import Location
from annotator.corpus.query import Query, QueryError, parse_query
from annotator.corpus.query.matcher import Matcher
from annotator.corpus.query.table import Table
from annotator.corpus.search import Matches
from annotator.schemes import Rule
from parsers.trees.scheme import Scheme

_GRACE_SECONDS = 2.0
"""On a busy machine, the clock runs on while a sound query waits for the processor."""


def serve() -> None:
    """A request has rules, a scheme, a block and the seconds that one rule may take. Each is answered."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests, answers, matchers = sys.stdin.buffer, sys.stdout.buffer, _Matchers(Scheme(""))
    with open(os.devnull, "w") as nowhere, suppress(EOFError, OSError):  # noqa: PTH123
        while True:
            rules, scheme, block, seconds = pickle.load(requests)
            matchers, table = matchers if scheme == matchers.scheme else _Matchers(scheme), Table(block)
            for rule in rules:
                # This timer ends the process even inside a regular expression, and without the parent.
                faulthandler.dump_traceback_later(seconds + _GRACE_SECONDS, exit=True, file=nowhere)
                answer = matchers.answer(rule, table, seconds)
                faulthandler.cancel_dump_traceback_later()
                pickle.dump(answer, answers)
                answers.flush()


class _Matchers:
    """A matcher remembers which labels fit its query. On a single sentence, that is most of the work."""

    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme
        self._known: dict[Rule, tuple[Query, Matcher]] = {}

    def answer(self, rule: Rule, table: Table, seconds: float) -> list[Location] | str:
        """The matches, or why the rule cannot be used."""
        start = time.process_time()
        try:
            if rule not in self._known:
                query = parse_query(rule.query, rule.ignore_case, scheme=self.scheme)
                self._known[rule] = query, Matcher(query, query.names)
            query, matcher = self._known[rule]
            rows = matcher.matches(table)
        except QueryError:
            return fault_of(rule)
        except Exception as error:  # whatever a query does, the other rules go on
            return f"Its query failed ({type(error).__name__}: {error})."
        return Matches(query, table, rows).locations() if time.process_time() - start <= seconds else TOO_SLOW
