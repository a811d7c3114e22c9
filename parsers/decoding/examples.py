"""From the trees of a treebank to the examples that parsers learn from."""

from collections.abc import Iterator, Sequence

from parsers.decoding.problem import gathered
from parsers.decoding.taggings import known_tags
from parsers.decoding.task import Example, Sentence, Task
from parsers.trees import Tree
from parsers.trees.constituent import TOP, Constituent, Span, bare, first_leaf, nest, spans_below
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme
from parsers.trees.splitting import merge, split


def sentence_example(tree: Tree, scheme: Scheme, heads: Heads) -> Example | None:
    """The whole sentence without punctuation, empty elements and gaps; None if nothing is left."""
    words, tags = [word.text for word in tree.words], [word.tag for word in tree.words]
    punctuation = frozenset(position for position, tag in enumerate(tags) if tag in scheme.punctuation)
    sentence = Sentence(words, known_tags(tags), punctuation, scheme)
    if not sentence.content:
        return None
    task = Task(sentence, sentence.content)
    tokens = {tree.words[position].id: token for token, position in enumerate(task.positions)}
    return Example(task, split(bare(tree, tokens), task.tags, heads))


def retagged(example: Example, tags: Sequence[str]) -> Example:
    """The same example with a tagger's tags. What is punctuation stays so."""
    old = example.task.sentence
    marks = old.scheme.punctuation
    mixed = [
        new if (new in marks) == (right in marks) else right
        for new, right in zip(tags, old.tags, strict=True)
    ]
    if mixed == old.tags:
        return example
    return Example(
        Task(Sentence(old.words, known_tags(mixed), old.punctuation, old.scheme), old.content), example.top
    )


def excerpt(example: Example, phrase: Constituent) -> Example:
    """One phrase of a sentence as a task of its own."""
    spans = spans_below(Constituent(TOP, [phrase]))
    _, start, end = spans[-1]
    top = nest([Span(label, first - start, stop - start) for label, first, stop in spans], range(end - start))
    return Example(Task(example.task.sentence, example.task.positions[start:end]), top)


def gathered_examples(example: Example, heads: Heads) -> Iterator[Example]:
    """For each phrase with a gap, the sentence as a parser meets it once that phrase is required."""
    task, tokens = example.task, list(range(len(example.task)))
    top = nest(spans_below(example.top), tokens)
    merge(top)
    for phrase in top.walk():
        own = phrase.leaves()
        if own[-1] - own[0] >= len(own):
            order = gathered(tokens, frozenset(own), heads.ranks(phrase.label, task.tags))
            start = order.index(own[0])
            required = [Span(phrase.label, start, start + len(own))]
            reordered = Task(task.sentence, [task.positions[token] for token in order], required)
            yield Example(reordered, split(_reordered(top, order), reordered.tags, heads))


def _reordered(phrase: Constituent, order: Sequence[int]) -> Constituent:
    moved = (
        order.index(each) if isinstance(each, int) else _reordered(each, order) for each in phrase.children
    )
    return Constituent(phrase.label, sorted(moved, key=first_leaf))
