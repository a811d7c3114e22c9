"""Tagging a sentence so that its tags agree with what is given: tags, and the gaps in constraints."""

from collections.abc import Callable, Collection, Sequence
from functools import cache
from itertools import pairwise, product

from parsers.decoding.taggings import Taggings
from parsers.decoding.task import Sentence
from parsers.labelling.tags.joint import JointTagger
from parsers.labelling.tags.tagger import Tagger
from parsers.trees import Bracket, Tree
from parsers.trees.bracket import spans_of
from parsers.trees.notation import unescape_word
from parsers.trees.scheme import PUNCTUATION, Scheme

_POSSIBLE = 1e-4


def tagged(
    tree: Tree,
    tagger: Tagger | JointTagger,
    scheme: Scheme,
    require: Sequence[Bracket] = (),
    forbid: Sequence[Bracket] = (),
) -> Sentence:
    """Brackets may leave punctuation out, so they tell which of the untagged symbols are punctuation."""
    if not require and not forbid:
        return all_tagged([tree], tagger, scheme)[0]
    words, options = _words_and_options(tree)
    marks = [tag for tag in scheme.punctuation if tag in tagger.tag_names]
    settled = {position for position, given in enumerate(options) if given} | _symbols_in_gaps(require, words)
    for position in _symbols_in_gaps([*require, *forbid], words):
        options[position] = options[position] or marks
    sentence = sentence_of(words, tagger.tag(words, options), scheme)
    if needed := _must_count(sentence, require, forbid, cache(lambda: tagger.tag(words))) - settled:
        for position in needed:
            options[position] = [tag for tag in tagger.tag_names if tag not in marks]
        sentence = sentence_of(words, tagger.tag(words, options), scheme)
    return sentence


def all_tagged(trees: Sequence[Tree], tagger: Tagger | JointTagger, scheme: Scheme) -> list[Sentence]:
    given = list(map(_words_and_options, trees))
    found = tagger.tag_all(given)
    return [sentence_of(words, own, scheme) for (words, _), own in zip(given, found, strict=True)]


def _words_and_options(tree: Tree) -> tuple[list[str], list[Collection[str] | None]]:
    return [word.text for word in tree.words], [(word.tag,) if word.tag else None for word in tree.words]


def sentence_of(words: Sequence[str], found: Taggings, scheme: Scheme) -> Sentence:
    marks = [position for position, tag in enumerate(found.best) if scheme.roles.get(tag, 0) & PUNCTUATION]
    return Sentence(words, found, frozenset(marks), scheme)


def _symbols_in_gaps(brackets: Sequence[Bracket], words: Sequence[str]) -> set[int]:
    found: set[int] = set()
    for bracket in brackets:
        runs = spans_of(bracket.positions)
        for gap in (range(left.stop, right.start) for left, right in pairwise(runs)):
            if not any(
                character.isalnum() for position in gap for character in unescape_word(words[position])
            ):
                found.update(gap)
    return found


def _must_count(
    sentence: Sentence, require: Sequence[Bracket], forbid: Sequence[Bracket], free: Callable[[], Taggings]
) -> set[int]:
    """Supposed punctuation without which a required bracket is empty, or the same as a forbidden one.

    `free` tags the words with no tag ruled out, which shows whether a mark could be a word at all.
    """
    found: set[int] = set()
    for wanted in require:
        if wanted.positions <= sentence.punctuation:
            found |= wanted.positions
    for wanted, unwanted in product(require, forbid):
        differing = wanted.positions ^ unwanted.positions
        if differing <= sentence.punctuation and unwanted.category in (None, wanted.category):
            taggings = free()
            others = [tag not in sentence.scheme.punctuation for tag in taggings.names]
            found.update(
                position for position in differing if taggings.probs[position, others].sum() > _POSSIBLE
            )
    return found
