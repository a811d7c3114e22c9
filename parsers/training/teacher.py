"""A teacher parses raw text, which makes a larger treebank for a student to learn from."""

import random
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from parsers.errors import InputError
from parsers.model import Model
from parsers.models.network.recent import groups
from parsers.parts import Packed, Parts
from parsers.progress import Progress
from parsers.storage.catalog import NETWORK
from parsers.training.checkpoints import BLOCK, Sentences
from parsers.training.corpus import Corpus
from parsers.training.jobs import Runner
from parsers.trees import Tree
from parsers.trees.derive import fit
from parsers.trees.scheme import Scheme

_JOB = 10 * BLOCK  # sentences
_SHARED_TAGS = 0.5
_SHORTEST, _LONGEST = 3, 45  # words; the teacher errs too often in longer sentences
_CONTACT = re.compile(r"\w@\w|https?:|www\.|\d{3}[-/ ]\d{3,}[- ]\d{3}")  # addresses and telephone numbers


def chosen_sentences(text: Iterable[Sequence[str]], most_words: int, seed: int) -> list[tuple[str, ...]]:
    """Distinct ones in a random order. Those for a lower limit are the first of those for a higher one."""
    usable = (words for words in map(tuple, text) if _SHORTEST <= len(words) <= _LONGEST)
    sentences = [words for words in dict.fromkeys(usable) if not _CONTACT.search(" ".join(words))]
    random.Random(seed).shuffle(sentences)
    for count, words in enumerate(sentences):
        if (most_words := most_words - len(words)) < 0:
            return sentences[:count]
    return sentences


def parsed_text(run: Runner, teacher: Model, sentences: Sentences, scheme: Scheme) -> Corpus:
    """The teacher's best trees. `scheme` is that of the treebank that they are to add to."""
    if fit(list(scheme.tags), teacher.scheme.tags) < _SHARED_TAGS:
        raise InputError("The teacher knows too few of this treebank's tags. Train it on the same treebank.")
    if teacher.parts.encoder:
        teacher.parts.encoder.folder()  # says how to get the encoder, if that is missing
    parts = {role: teacher.parts.packed(role) for role in teacher.parts}
    parse, starts = partial(_parse, teacher.scheme, parts), range(0, len(sentences), _JOB)
    started = [
        run.start(
            f"parsing the text, {number} of {len(starts)}", partial(parse, sentences[start : start + _JOB])
        )
        for number, start in enumerate(starts, 1)
    ]
    return Corpus([tree for wait in started for tree in wait() if _is_within(tree, scheme)], scheme)


def _is_within(tree: Tree, scheme: Scheme) -> bool:
    """The student learns no tag and no category that its own treebank lacks."""
    return all(word.tag in scheme.tags for word in tree.words) and all(
        phrase.category in scheme.categories for phrase in tree.phrases
    )


def _parse(
    scheme: Scheme,
    parts: Mapping[str, Packed],
    sentences: Sentences,
    _: Corpus,
    progress: Progress,
) -> list[Tree]:
    """Group by group, so that the networks still remember a sentence when its empty elements are added."""
    teacher, trees = Model(scheme, {}, Parts(scheme, parts)), {}
    parser = NETWORK if teacher.has_encoder else "combined"  # the other parsers would add little but time
    for numbers in progress.steps(list(groups(list(map(len, sentences))))):
        found = teacher.parse_trees([Tree.from_words(sentences[number]) for number in numbers], parser, 1)
        for number, [best] in zip(numbers, found, strict=True):
            trees[number] = teacher.with_empty_elements(best.tree).tree
    return [trees[number] for number in range(len(sentences))]
