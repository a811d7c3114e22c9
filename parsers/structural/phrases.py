"""What the partial parser learns from: the phrases of a treebank that hold no clause."""

from collections.abc import Iterator

from parsers.search.examples import excerpt
from parsers.search.task import Example
from parsers.trees.constituent import TOP, Constituent
from parsers.trees.splitting import as_part, category_of


def clausal(example: Example) -> set[Constituent]:
    """The constituents that are or hold a clause, and the root."""
    clauses, found = example.task.sentence.scheme.clauses, {example.top}
    for each in reversed(list(example.top.walk())):
        if category_of(each.label) in clauses or any(child in found for child in each.children):
            found.add(each)
    return found


def _largest(phrase: Constituent, above: set[Constituent]) -> Iterator[Constituent | int]:
    for child in phrase.children:
        if not isinstance(child, int) and (child in above or as_part(child.label)):
            yield from _largest(child, above)
        else:
            yield child


def chunked_sentence(example: Example) -> Example:
    """The sentence with only its largest phrases without a clause, and all that is inside them."""
    return Example(example.task, Constituent(TOP, list(_largest(example.top, clausal(example)))))


def selections(example: Example) -> Iterator[Example]:
    """Each of these phrases as a task of its own."""
    for phrase in chunked_sentence(example).top.children:
        if not isinstance(phrase, int):
            yield excerpt(example, phrase)


def whole_phrases(example: Example) -> Iterator[Example]:
    """The largest phrases of any kind, for a treebank that has nothing but clauses."""
    return (excerpt(example, phrase) for phrase in example.top.children if not isinstance(phrase, int))
