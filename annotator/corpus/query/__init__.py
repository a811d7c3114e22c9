"""Tregex queries (Levy and Andrew 2006), as docs/queries.md describes them.

Reading a query needs no NumPy, so the window can point at a fault itself. Running one is in matcher.py.
"""

from annotator.corpus.query.macros import MACROS, Macro, parse_macros
from annotator.corpus.query.parser import parse_query
from annotator.corpus.query.syntax import MATCH, TALLIES, Query, QueryError

__all__ = ["MACROS", "MATCH", "TALLIES", "Macro", "Query", "QueryError", "parse_macros", "parse_query"]
