"""From the text of a query to its patterns, by recursive descent.

query       = segments {("|" | "||") segments}
segments    = pattern {":" pattern}
pattern     = node [either]
either      = all {("|" | "||") all}
all         = condition {["&"] condition}
condition   = ("!" | "?") condition | "[" either "]" | "(" either ")" | relation node
node        = ("(" query ")" | description | ["!"] ("=" | "~") name) ["=" name]
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from annotator.corpus.query.macros import Macro, expanded
from annotator.corpus.query.scanner import NAME, Scanner
from annotator.corpus.query.syntax import (
    MATCH,
    NEXT_WORD,
    NUMBERED,
    RELATIONS,
    All,
    Condition,
    Description,
    Either,
    Link,
    Maybe,
    Not,
    Pattern,
    Query,
    QueryError,
    Relation,
)
from parsers.trees.scheme import Scheme

MAX_NODES = 100
MAX_DEPTH = 40

_SPELLINGS = sorted([*RELATIONS, *NUMBERED], key=len, reverse=True)
_RELATION = re.compile("|".join(map(re.escape, _SPELLINGS)))
_NUMBERED = re.compile(
    r"""(?P<symbol><<<|<|>)
    (?P<number>-?[0-9]{1,6}(?=[\s(/@!"{=~]|[^\W\d]) | -?\s+-?[0-9]{1,6}(?=\s+(?:[/@]|[^\W\d])))""",
    re.VERBOSE,
)
_BAR_AND_CONDITION = re.compile(r"\|\|?[\s(\[!?]*(?:[<>$.,]|==|\^\^|$)")
_BAR_AND_PATTERN = re.compile(
    r"""\s+\|\s+(?:/(?:[^/\\]|\\.)*+/|"(?:[^"\\]|\\.)*+"|\{[^}]*+\}|[^\s<>$.,!?=/"{()\[\]]|!(?=[\w@/]))++
    (?:\$(?!\S))?+(?:=[\w-]++)?+  # a node, perhaps with a name
    \s*(?:[<>$.,!?(\[]|==)""",
    re.VERBOSE,
)
_REFERENCE = re.compile(r"(?P<not>!)?\s*@?\s*(?P<sign>[=~])")
_EDGE_LABEL = re.compile(r"[\w-]+(?=[\s(])")
_SYNTAX = re.compile(r"""[<>()\[\]{}|=@~^"]|__|_ROOT_|(^|\s)/\S|!\S|\$(?![0-9])|\s[?&]\s?[.,]+\s+\S""")
_TIGHT_PRECEDENCE = re.compile(r"[A-Z]{2,}([.,]{1,2}[A-Z]{2,})+")
_PRECEDENCE = (".", "..", ",", ",,")

_Part = TypeVar("_Part")


def parse_query(
    text: str, ignore_case: bool = False, macros: Sequence[Macro] = (), scheme: Scheme | None = None
) -> Query:
    text = expanded(text, macros)
    if not text.strip():
        raise QueryError("Type some words, or a pattern such as NP < PP.", text, 0)
    if not _is_plain(text):
        return Query(text, _Parser(text, ignore_case).query(), ignore_case, scheme=scheme)
    if len(words := text.split()) > MAX_NODES:
        raise QueryError(f"A query can have {MAX_NODES} words at most.", text, len(text))
    return Query(text, row_of([Description((word,)) for word in words]), ignore_case, is_plain=True)


def row_of(descriptions: Sequence[Description], after_gap: Sequence[int] = ()) -> Pattern:
    """Nodes in a row, named 1, 2 and so on. Those with an index in `after_gap` may come any time later."""
    condition = None
    for index in reversed(range(len(descriptions))):
        pattern = Pattern(descriptions[index], condition, str(index + 1))
        condition = Link(Relation(".." if index in after_gap else NEXT_WORD), pattern)
    return pattern


def _is_plain(text: str) -> bool:
    """Dots and commas are relations where they join all the other words, or follow a lone label."""
    words = text.split()
    if _SYNTAX.search(text) or _TIGHT_PRECEDENCE.fullmatch(words[0]):
        return False
    joints = words[1::2]
    is_joined = bool(joints) and all(word in (*_PRECEDENCE, ":") for word in joints)
    return not (is_joined and (len(words) % 2 == 1 or words[-2].isupper()))


def _both(*conditions: Condition | None) -> Condition | None:
    parts = tuple(each for each in conditions if each is not None)
    return All(parts) if len(parts) > 1 else next(iter(parts), None)


class _Parser(Scanner):
    def __init__(self, text: str, ignore_case: bool) -> None:
        super().__init__(text, ignore_case)
        self._names = {MATCH}  # those that can be referred to here
        self._nodes = self._depth = self._brackets = 0

    def query(self) -> Pattern:
        first = self._alternatives()
        if self.sees(")", "]", "}"):
            self.fail(f"This {self.text[self.at]} closes nothing.")
        if self.at < len(self.text):
            self.fail('A relation such as < must come here. Put a word with odd signs in "quotes".')
        return first

    def _alternatives(self) -> Pattern:
        """Several are a pattern for any node that is the first node of one of them."""
        parts = self._between_bars(self._segments, lambda: self.sees("|"))
        if len(parts) == 1:
            return parts[0]
        return Pattern(Description(with_root=True), Either(tuple(Link(Relation("=="), p) for p in parts)))

    def _between_bars(self, read: Callable[[], _Part], sees_bar: Callable[[], bool]) -> list[_Part]:
        """Each alternative may give the same name to a node of its own."""
        before, after = self._names, set[str]()
        parts: list[_Part] = []
        while not parts or (sees_bar() and (self.takes("||") or self.takes("|"))):
            self._names = set(before)
            parts.append(read())
            after |= self._names
        self._names = after
        return parts

    def ends_pattern(self) -> bool:
        """As in A < B | C < D: outside all brackets, set off by spaces, and with relations on both sides."""
        return self._brackets == 0 and self._depth > 1 and bool(_BAR_AND_PATTERN.match(self.text, self.at))

    def _segments(self) -> Pattern:
        first = self._pattern()
        while self.takes(":"):
            first = replace(first, condition=_both(first.condition, Link(Relation(":"), self._pattern())))
        return first

    def _pattern(self) -> Pattern:
        node = self._node()
        return (
            replace(node, condition=_both(node.condition, self._either())) if self._sees_condition() else node
        )

    def _sees_condition(self) -> bool:
        return self.sees(*"<>$.,![(?&", "==", "^^")

    def _descend(self) -> int:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            self.fail("The query is nested too deeply.")
        return self.skip_space()

    def _in_brackets(self, read: Callable[[], _Part], opened: int) -> _Part:
        self._brackets += 1
        found = read()
        self._brackets -= 1
        self.close({"(": ")", "[": "]", "{": "}"}[self.text[opened]], opened)
        return found

    # Nodes

    def _node(self) -> Pattern:
        start = self._descend()
        if self.takes("("):
            node = self._in_brackets(self._alternatives, start)
        else:
            self._nodes += 1
            if self._nodes > MAX_NODES:
                self.fail(f"A query can have {MAX_NODES} nodes at most.")
            node = self._simple_node()
        self._depth -= 1
        return self._named(node) if self.sees("=") and not self.sees("==") else node

    def _simple_node(self) -> Pattern:
        if not (reference := self.read(_REFERENCE)):
            return Pattern(self.description())
        is_negated, name = bool(reference["not"]), self._known_name()
        anything = Pattern(Description(with_root=True))
        same = (
            replace(anything, same_node=name)
            if reference["sign"] == "="
            else replace(anything, same_label=name)
        )
        return Pattern(condition=Not(Link(Relation("=="), same))) if is_negated else same

    def _name(self) -> str:
        self.skip_space()
        match = self.read(NAME)
        return match[0] if match else self.fail("A name must come here, as in NP=subject.")

    def _known_name(self) -> str:
        if (name := self._name()) not in self._names:
            cause = f"No node before this one is named “{name}”. Name one, as in NP={name}."
            self.fail(cause, self.at - len(name))
        return name

    def _named(self, node: Pattern) -> Pattern:
        self.takes("=")
        if (name := self._name()) in self._names or node.name:
            cause = "This node has a name already." if node.name else f"Another node is named “{name}”."
            self.fail(cause, self.at - len(name))
        self._names.add(name)
        return replace(node, name=name)

    # Conditions

    def _either(self) -> Condition:
        parts = self._between_bars(
            self._all, lambda: bool(_BAR_AND_CONDITION.match(self.text, self.skip_space()))
        )
        return Either(tuple(parts)) if len(parts) > 1 else parts[0]

    def _all(self) -> Condition:
        parts = [self._condition()]
        while self._sees_condition():
            self.takes("&")
            parts.append(self._condition())
        return All(tuple(parts)) if len(parts) > 1 else parts[0]

    def _condition(self) -> Condition:
        start = self._descend()
        found: Condition
        if self.takes("!"):
            outside = set(self._names)
            found, self._names = Not(self._condition()), outside
        elif self.takes("?"):
            found = Maybe(self._condition())
        elif self.takes("[") or self.takes("("):
            found = self._in_brackets(self._either, start)
        elif self.takes("<..."):
            found = self._exact_children()
        else:
            found = Link(self._relation(), self._node())
        self._depth -= 1
        return found

    def _exact_children(self) -> Condition:
        opened = self.skip_space()
        if not self.takes("{"):
            self.fail("The children must come here, as in NP <... { DT ; NN }.")
        children = self._in_brackets(self._children, opened)
        links = (Link(Relation("<", number), child) for number, child in enumerate(children, 1))
        return All((*links, Not(Link(Relation("<", len(children) + 1), Pattern()))))

    def _children(self) -> list[Pattern]:
        children = [self._pattern()]
        while self.takes(";") and not self.sees("}"):
            children.append(self._pattern())
        return children

    def _relation(self) -> Relation:
        if match := self.read(_NUMBERED):
            if not (number := int(match["number"].split()[-1].lstrip("-"))):
                self.fail("Counting begins at 1, or at -1 backwards.", match.start("number"))
            return Relation(match["symbol"], -number if "-" in match["number"] else number)
        if not (match := self.read(_RELATION)):
            self.fail("A relation such as < must come here.")
        if match[0] in NUMBERED:
            return Relation(match[0][0], NUMBERED[match[0]])
        symbol = RELATIONS[match[0]]
        if symbol in ("<^", ">^") and (label := self.read(_EDGE_LABEL)):
            return Relation(symbol, label=label[0])
        return Relation(symbol, via=self._via(symbol) if symbol in ("<+", ">+", ".+", ",+") else None)

    def _via(self, symbol: str) -> Description:
        opened = self.skip_space()
        if self.takes("(") or self.takes("["):
            via = self._in_brackets(self.description, opened)
        elif self.sees("/", "!/"):
            via = self.description()
        else:
            self.fail(f"The nodes on the way must come here, as in {symbol}(VP).")
        if via.variables:
            self.fail("The nodes on the way cannot set a variable.", opened)
        return via
