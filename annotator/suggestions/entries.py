"""One parse of the open sentence, as the side panel offers it."""

from collections.abc import Sequence
from functools import cached_property

from annotator.editing.draft import Constraint, Draft
from annotator.editing.nodes import contents
from annotator.suggestions.adoption import ParserInput
from annotator.suggestions.descriptions import describe_parse
from annotator.suggestions.differences import Differences, differences
from annotator.suggestions.disagreements import by_bracket
from parsers.suggestion import Suggestion
from parsers.trees import Phrase


class Entry:
    """What is costly is worked out when it is first shown."""

    def __init__(self, parse: Suggestion, given: ParserInput, earlier: Sequence["Entry"]) -> None:
        self.probability, self.parsers, self.note = parse.probability, parse.parsers, parse.note
        self.first, self.scheme = earlier[0] if earlier else None, given.scheme
        self.tree, self._earlier = parse.tree, earlier  # the tree is the parser's own; see `draft`
        self._suggestion, self._input = parse, given

    @cached_property
    def draft(self) -> Draft:
        """The sentence if this parse is taken."""
        return self._input.adopt(self._suggestion)

    @cached_property
    def contents(self) -> dict[int, frozenset[int]]:
        return contents(self.tree, self.scheme)

    @cached_property
    def phrases(self) -> dict[Constraint, Phrase]:
        return by_bracket(self.tree, self.contents)

    @cached_property
    def brackets(self) -> frozenset[Constraint]:
        return frozenset(self.phrases)

    @cached_property
    def is_taken(self) -> bool:
        return self.draft.tree.nodes == self._input.draft.tree.nodes

    @property
    def is_given(self) -> bool:
        """Whether the parsers have only handed back a tree that was there, and so vouch for nothing."""
        return self.is_taken and not self.draft.tentative

    @cached_property
    def differences(self) -> Differences:
        """From the first entry."""
        if self.first is None:
            return Differences()
        return differences(self.draft.tree, self.first.draft.tree, self.scheme)

    @cached_property
    def description(self) -> list[str]:
        """A line for each difference from the first entry, and from an earlier one that would read alike."""
        if self.first is None:
            return []
        lines = describe_parse(self.draft.tree, self.first.draft.tree, self.scheme)
        for number, other in enumerate(self._earlier, 1):
            if other.description == lines:
                rest = describe_parse(self.draft.tree, other.draft.tree, self.scheme)
                lines = [*lines, f"Against parse {number}: {'; '.join(rest)}"]
        return lines
