"""The smallest parts of a query: labels, regular expressions and attributes.

There is no separate lexer, because `.` or `$,` is a relation in one place and a tag in another.
"""

import re
from typing import NoReturn

import regex

from annotator.corpus.query.expressions import compile_expression
from annotator.corpus.query.syntax import VARIABLE, Attribute, Description, QueryError, Text

ATTRIBUTES = ("cat", "tag", "word", "edge", "lemma", "morph", "index", "gaps")
_FLAGS = {"discontinuous": Attribute("gaps", ("0",), negated=True), "empty": Attribute("empty", ("yes",))}

_SPACE = re.compile(r"\s*")
# The $ of PRP$ belongs to the label, unless a node follows that it could be the relation to.
_LABEL = re.compile(
    r"""(?:[^\s()\[\]{}<>|&!?=~@/"$.,:;^]|(?<!\^)\^(?=\w))+
    (?:\$(?=[|={]|\s*(?:$|[)\]}<>!$;:&|\[])|\s+[.,]) | (?:(?<=PRP)|(?<=WP))\$(?=[.,]))?""",
    re.VERBOSE,
)
_MARK = re.compile(r"(?:\$[,.(\[]?|[.,:])(?=$|[\s)\]|={])")
_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*)"')
_REGEX = re.compile(r"/((?:[^/\\]|\\.)*)/([a-z]*)")
_VALUE = re.compile(r"[^\s,|{}\"/]+")
NAME = re.compile(r"[^\W\d]\w*(?:-\w+)*")
_VARIABLE = re.compile(rf"#\s*([0-9]{{1,3}})\s*%\s*({NAME.pattern})")


class Scanner:
    def __init__(self, text: str, ignore_case: bool) -> None:
        self.text, self.at, self._ignore_case = text, 0, ignore_case

    def fail(self, cause: str, at: int | None = None) -> NoReturn:
        raise QueryError(cause, self.text, self.at if at is None else at)

    def skip_space(self) -> int:
        self.read(_SPACE)
        return self.at

    def sees(self, *signs: str) -> bool:
        return self.text.startswith(signs, self.skip_space())

    def takes(self, sign: str) -> bool:
        if is_there := self.sees(sign):
            self.at += len(sign)
        return is_there

    def read(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Right here, without skipping space."""
        if match := pattern.match(self.text, self.at):
            self.at = match.end()
        return match

    def close(self, sign: str, opened: int) -> None:
        if not self.takes(sign):
            if self.at == len(self.text):
                self.fail(f"This {self.text[opened]} is never closed.", opened)
            self.fail(f"A relation such as < or a closing {sign} must come here.")

    def description(self) -> Description:
        negated = self.takes("!")
        basic = self.takes("@")
        labels: list[Text] = []
        if not self.sees("{"):
            labels.append(self._label())
            while self._takes_alternative():
                basic |= self.takes("@")
                labels.append(self._label())
        variables = self._variables(labels, negated)
        attributes = self._attributes() if self.text.startswith("{", self.at) else ()
        return Description(() if "__" in labels else tuple(labels), negated, basic, attributes, variables)

    def _variables(self, labels: list[Text], negated: bool) -> tuple[tuple[int, str], ...]:
        found, end = [], self.at
        while self.sees("#"):
            start = self.at
            if not (match := self.read(_VARIABLE)):
                self.fail("A group's number and a variable must come here, as in /-([0-9]+)$/#1%index.")
            if negated or any(isinstance(each, str) or each.groups < int(match[1]) for each in labels):
                self.fail(
                    f"Before this must stand a regular expression with a group {match[1]}, and no !.", start
                )
            found.append((int(match[1]), VARIABLE + match[2]))
            end = self.at
        self.at = end
        return tuple(found)

    def ends_pattern(self) -> bool:
        """Whether the bar ahead, with a label after it, stands between whole patterns."""
        return False

    def _takes_alternative(self) -> bool:
        """A bar stands between labels, unless a condition or another pattern follows it."""
        start = self.at
        if not self.ends_pattern() and self.takes("|"):
            is_tight = self.at == start + 1 and _MARK.match(self.text, self.at)
            if is_tight or not self.sees(*"|<>$.,![(?^="):
                return True
        self.at = start
        return False

    def _label(self) -> Text:
        self.skip_space()
        if self.sees('"', "/"):
            return self._delimited()
        match = self.read(_LABEL) or self.read(_MARK)
        return (
            match[0] if match else self.fail("A label, a word, a /regular expression/ or __ must come here.")
        )

    def _delimited(self) -> Text:
        start = self.at
        if match := self.read(_QUOTED):
            return re.sub(r"\\(.)", r"\1", match[1])
        if not (match := self.read(_REGEX)):
            self.fail(f"This {self.text[start]} is never closed.")
        if match[2].strip("ix"):
            self.fail("Only i (any case) and x (verbose) can follow a regular expression.", match.start(2))
        flags = regex.IGNORECASE if self._ignore_case or "i" in match[2] else 0
        try:
            return compile_expression(match[1], flags | (regex.VERBOSE if "x" in match[2] else 0))
        except regex.error as error:
            cause, at = getattr(error, "msg", error), min(getattr(error, "pos", None) or 0, len(match[1]))
            self.fail(f"The regular expression is faulty: {cause}.", start + 1 + at)

    def _attributes(self) -> tuple[Attribute, ...]:
        opened, found = self.at, []
        self.takes("{")
        while not self.takes("}"):
            if self.at == len(self.text):
                self.fail("This { is never closed.", opened)
            found.append(self._attribute())
            self.takes(",")
        return tuple(found)

    def _attribute(self) -> Attribute:
        negated, start = self.takes("!"), self.skip_space()
        name = match[0] if (match := self.read(NAME)) else ""
        if name in _FLAGS:
            return _FLAGS[name]._replace(negated=_FLAGS[name].negated != negated)
        if name not in ATTRIBUTES:
            self.fail(f"One of these must come here: {', '.join([*ATTRIBUTES, *_FLAGS])}.", start)
        negated ^= self.takes("!")
        if not (self.takes("=") or self.takes(":")):
            self.fail(f"= or != must come here, as in {{{name}=…}}.")
        values = [self._value()]
        while self.takes("|"):
            values.append(self._value())
        return Attribute(name, tuple(values), negated)

    def _value(self) -> Text:
        if self.sees('"', "/"):
            return self._delimited()
        match = self.read(_VALUE)
        return match[0] if match else self.fail('A value must come here; "" is the empty one.')
