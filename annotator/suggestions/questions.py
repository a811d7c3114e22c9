"""The question that best splits a list of parses."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from annotator.editing.draft import Constraint
from annotator.editing.nodes import quote
from annotator.suggestions.disagreements import LEAST_DOUBT
from annotator.suggestions.entries import Entry
from parsers.trees import Phrase

NEARLY_EQUAL = 0.01


class Question(NamedTuple):
    text: str
    bracket: Constraint  # yes requires it, no forbids it


def best_question(parses: Sequence[Entry]) -> Question | None:
    """Ask about the bracket whose probability is nearest to a half; among equals, the easiest to judge."""
    total = sum(parse.probability for parse in parses)
    if total <= 0:
        return None
    brackets = [parse.phrases for parse in parses]
    shares: dict[Constraint, float] = defaultdict(float)
    for parse, own in zip(parses, brackets, strict=True):
        for bracket in own:
            shares[bracket] += parse.probability / total
    open_ones = [bracket for bracket, share in shares.items() if LEAST_DOUBT <= share <= 1 - LEAST_DOUBT]
    if not open_ones:
        return None
    evenest = min(abs(shares[each] - 0.5) for each in open_ones)
    equals = [each for each in open_ones if abs(shares[each] - 0.5) <= evenest + NEARLY_EQUAL]
    plain = []
    for bracket in sorted(equals, key=lambda each: len(each.words)):
        yes = next(index for index, own in enumerate(brackets) if bracket in own)
        tree, phrase = parses[yes].tree, brackets[yes][bracket]
        rival = next(own for own in brackets if bracket not in own)
        if text := _about_attachment(parses[yes], phrase, rival):
            return Question(text, bracket)
        text = f"Is {quote(tree, [phrase.id])} {_article(phrase.category)} {phrase.category}?"
        plain.append(Question(text, bracket))
    return plain[0]


def _about_attachment(parse: Entry, phrase: Phrase, rival: Mapping[Constraint, Phrase]) -> str:
    """The wording for a phrase that the best parse without it has too, but for one child."""
    tree, words = parse.tree, parse.contents
    if all(each.words != words[phrase.id] for each in rival):
        for child in reversed(tree.children(phrase.id)):
            rest = words[phrase.id] - words[child.id]
            if Constraint(phrase.category, rest) in rival:
                return f"Is {quote(tree, [child.id])} inside the {phrase.category} with {quote(tree, rest)}?"
    return ""


def _article(category: str) -> str:
    """Most categories are spoken letter by letter: an NP, a VP. But it is a SENT."""
    is_word = len(category) > 2 and category[1] in "AEIOU"
    return "an" if category[:1] in ("AEIOU" if is_word else "AEFHILMNORSX") else "a"
