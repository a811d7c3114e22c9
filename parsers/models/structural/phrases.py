"""What the partial parser learns from: the phrases of a treebank that hold no clause."""

from collections.abc import Iterator, Sequence

from parsers.decoding.examples import excerpt
from parsers.decoding.task import Example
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


def chunked_sentences(examples: Sequence[Example]) -> list[Example]:
    return list(map(chunked_sentence, examples))


def selected_phrases(examples: Sequence[Example]) -> list[Example]:
    """In a treebank that has nothing but clauses, those stand in."""
    tops = (
        (example, top) for example in examples for top in example.top.children if not isinstance(top, int)
    )
    return [each for example in examples for each in selections(example)] or [excerpt(*pair) for pair in tops]
