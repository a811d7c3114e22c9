"""Training from a treebank and from text that a teacher has parsed. The result needs no encoder.

Every part learns from both, but for some held-out sentences of the treebank. Those show the ensembles how far
to trust each parser. Last, the networks are fitted to the whole treebank.
"""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from parsers.active_parts import ActiveParts
from parsers.decoding.task import Example
from parsers.ensemble.ensemble import train_ensemble
from parsers.labelling.edges.labeller import train_labeller
from parsers.labelling.examples import label_examples
from parsers.labelling.network.network import train_labelling_network
from parsers.labelling.tags.tagger import PredictedTags, train_tagger
from parsers.models.network.descent import Schedule
from parsers.models.network.encoder import no_vectors
from parsers.models.network.parser import NetworkConfig, train_network
from parsers.models.network.recurrent import Shape
from parsers.parts import Packed, Parts, packed
from parsers.progress import Progress
from parsers.storage.catalog import LABELLING_NETWORK, NETWORK, SMALL
from parsers.training.adapting import adapted_network
from parsers.training.corpus import Corpus
from parsers.training.jackknife import held_out_lists
from parsers.training.jobs import Runner
from parsers.training.part_jobs import empties_job, parser_job, small_parts_job
from parsers.training.recipes import Recipe

_PARSER = Shape(token=160, state=160, layers=2, hidden=160)
_LARGE_PARSER, _ENOUGH_FOR_LARGE = Shape(token=160, state=176, layers=3, hidden=176), 1_500_000  # words
_LABELLER = Shape(token=192, state=96, layers=2, hidden=96)
_PARSER_WORDS, _LABELLER_WORDS = 14_000_000, 9_000_000  # in all epochs together
_MOST_PARSER_EPOCHS, _MOST_LABELLER_EPOCHS, _FEWEST_EPOCHS = 11, 6, 3
_FITTING = Schedule(epochs=2, rate=8e-4, decay=0.0, dropout=0.25, batch=400, seed=0)
_MAXENT_WORDS = 600_000  # of treebank and text. More would make the maximum-entropy models large and slow
_TAGGER_WORDS = 900_000  # likewise
_TREEBANK_SHARE, _FEWEST_REPEATS, _MOST_REPEATS = 0.3, 2, 4
_BLOCK, _BLOCKS_PER_HELD_OUT, _MOST_HELD_OUT = 20, 10, 1500  # sentences


class Sources(NamedTuple):
    """The text comes first wherever both are in one list."""

    text: Corpus
    treebank: Corpus  # without the held-out sentences

    def numbers(self, most_words: int | None = None) -> list[int]:
        """Of the sentences to learn from. Those of the treebank count more, and so come several times."""
        own, start = self.treebank.word_count, len(self.text.tagged)
        count = start if most_words is None else self.text_within(most_words)
        wanted = round(_TREEBANK_SHARE * sum(self.text.lengths[:count]) / own)
        repeats = min(max(wanted, _FEWEST_REPEATS), _MOST_REPEATS)
        return [*range(count), *list(range(start, start + len(self.treebank.tagged))) * repeats]

    def text_within(self, most_words: int) -> int:
        """How many sentences of the text there is room for beside the treebank."""
        room = most_words - self.treebank.word_count
        return sum(total <= room for total in accumulate(self.text.lengths))

    @property
    def word_count(self) -> int:
        """Of all `numbers`."""
        lengths = [*self.text.lengths, *self.treebank.lengths]
        return sum(lengths[number] for number in self.numbers())

    def chosen(self, numbers: Sequence[int]) -> Corpus:
        return self.text.joined(self.treebank).chosen(numbers)


def student_parts(run: Runner, corpus: Corpus, text: Corpus, recipe: Recipe) -> dict[str, Packed]:
    """`corpus` is the treebank, which the runner has too."""
    unseen = _held_out(len(corpus.tagged))
    sources = Sources(text, corpus.chosen(sorted(set(range(len(corpus.tagged))) - set(unseen))))
    tagging = run.start("tagger", partial(_tagger, recipe, sources))
    parts = run.start("empty elements", partial(empties_job, recipe))()
    started = [run.start("labelling network", partial(_labelling_network, recipe, sources, parts["empties"]))]
    parts["tagger"], predicted = tagging()
    started.append(run.start("network", partial(_network, recipe, sources, predicted)))
    started += [
        run.start(trainer.title, partial(_parser, recipe, role, sources, predicted))
        for role, trainer in recipe.parsers.items()
    ]
    started.append(run.start("labels", partial(_labels, recipe, sources)))
    started.append(run.start("punctuation", partial(small_parts_job, recipe)))
    parts |= {role: part for wait in started for role, part in wait().items()}
    started = [run.start("reranker", partial(_ensembles, recipe, parts, unseen))]
    started += [
        run.start(f"fitting the {role}", partial(_fitted, SMALL + role, parts))
        for role in (NETWORK, LABELLING_NETWORK)
    ]
    return parts | {role: part for wait in started for role, part in wait().items()}


def _held_out(count: int) -> list[int]:
    """Blocks from all over the treebank."""
    every = max(_BLOCKS_PER_HELD_OUT, count // _MOST_HELD_OUT)
    return [number for number in range(count) if number // _BLOCK % every == every - 1]


def _config(shape: Shape, epochs: int, seed: int) -> NetworkConfig:
    """A large network sees each sentence less often, and so needs less dropout."""
    dropout = 0.15 if shape == _LARGE_PARSER else 0.2
    schedule = Schedule(max(epochs, _FEWEST_EPOCHS), 3e-3, decay=0.1, dropout=dropout, batch=600, seed=seed)
    return NetworkConfig(None, shape, schedule)


def _tagger(recipe: Recipe, sources: Sources, _: Corpus, progress: Progress) -> tuple[Packed, PredictedTags]:
    """It sees each sentence once, or it would meet no unknown word in the treebank."""
    text, count = sources.text.sentences, sources.text_within(_TAGGER_WORDS)
    seen = [*text[:count], *sources.treebank.sentences]
    tagger, predicted = train_tagger(seen, sources.treebank.scheme, recipe.tagger, progress)
    unseen = [tagger.tag(words).best for words, _tags in text[count:]]
    return packed("tagger", tagger), [*predicted[:count], *unseen, *predicted[count:]]


def _labelling_network(
    recipe: Recipe, sources: Sources, empties: Packed, _: Corpus, progress: Progress
) -> dict[str, Packed]:
    both, numbers = sources.text.joined(sources.treebank), sources.numbers()
    slots = Parts(both.scheme, {"empties": empties})["empties"]
    examples = list(label_examples(both.labelled, map(no_vectors, both.texts), both.scheme, slots))
    epochs = min(round(_LABELLER_WORDS / sources.word_count), _MOST_LABELLER_EPOCHS)
    config = _config(_LABELLER, epochs, recipe.seed)
    network = train_labelling_network([examples[number] for number in numbers], config, progress)
    return {SMALL + LABELLING_NETWORK: packed(LABELLING_NETWORK, network)}


def _network(
    recipe: Recipe, sources: Sources, predicted: PredictedTags, _: Corpus, progress: Progress
) -> dict[str, Packed]:
    mixed = sources.chosen(numbers := sources.numbers())
    examples: list[Example] = mixed.with_predicted_tags([predicted[number] for number in numbers])
    vectors = [no_vectors(task.sentence.words) for task, _top in examples]
    shape = _LARGE_PARSER if mixed.word_count >= _ENOUGH_FOR_LARGE else _PARSER
    config = _config(shape, min(round(_PARSER_WORDS / mixed.word_count), _MOST_PARSER_EPOCHS), recipe.seed)
    return {
        SMALL + NETWORK: packed(NETWORK, train_network(examples, vectors, mixed.scheme, config, progress))
    }


def _parser(
    recipe: Recipe, role: str, sources: Sources, predicted: PredictedTags, _: Corpus, progress: Progress
) -> dict[str, Packed]:
    numbers = sources.numbers(_MAXENT_WORDS)
    tags = [predicted[number] for number in numbers] if recipe.parsers[role].on_predicted_tags else None
    return parser_job(recipe, role, tags, sources.chosen(numbers), progress)


def _labels(recipe: Recipe, sources: Sources, _: Corpus, progress: Progress) -> dict[str, Packed]:
    mixed = sources.chosen(sources.numbers(_MAXENT_WORDS))
    labeller = train_labeller(mixed.parsed, mixed.scheme, recipe.categories, recipe.edges, progress)
    return {"labels": packed("labeller", labeller)}


def _ensembles(
    recipe: Recipe, stored: Mapping[str, Packed], unseen: Sequence[int], corpus: Corpus, progress: Progress
) -> dict[str, Packed]:
    parts = ActiveParts(Parts(corpus.scheme, stored), corpus.scheme, small=True, encoder=False)
    lists = held_out_lists(recipe.ensembles, parts, parts.tagger, corpus.chosen(unseen).examples, progress)
    return {
        role: packed("committee", train_ensemble(members, lists[role], None, recipe.seed))
        for role, members in recipe.ensembles.items()
    }


def _fitted(role: str, stored: Mapping[str, Packed], corpus: Corpus, progress: Progress) -> dict[str, Packed]:
    parts = Parts(corpus.scheme, stored)
    network = adapted_network(parts, role, corpus, list(map(no_vectors, corpus.texts)), _FITTING)
    progress.finish()
    return {role: packed(parts.kind(role), network)}
