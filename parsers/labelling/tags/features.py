"""What the tagger looks at."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from struct import Struct
from typing import NamedTuple

import numpy as np

from parsers.compiled.interpreter import interpretable
from parsers.compiled.kernels import NONE, Ints, kernel
from parsers.decoding.beam import HISTORY
from parsers.labelling.tags.lexicon import Entry, Lexicon
from parsers.loglinear.spelling import shape, spelling
from parsers.loglinear.templates import Layout, atom

_OFFSETS = {"w-2": -2, "w-1": -1, "w": 0, "w+1": 1, "w+2": 2, "w+3": 3}
_MARGIN = max(map(abs, _OFFSETS.values()))

_OF_THE_WORD = (
    "tag",  # of a history place; for a word, its commonest tag in training
    "tags",  # its usual tags: the ambiguity class
    "word",  # in lower case
    "cased",
    "shape",
    "capital",
    "rarity",
    "other_case",  # the usual tags of the word with its capitals changed
    "last_part",  # the usual tags of a known word that it ends in
    "stem",  # the commonest tag of a known word that it begins with, and the rest
    *(f"suffix{length}" for length in range(1, 6)),
    *(f"prefix{length}" for length in range(1, 5)),
)
_OF_THE_SENTENCE = (  # by the commonest tags; a stretch lies between punctuation marks
    "opener",  # the first word of its stretch
    "verb_before",  # the nearest verb in its stretch
    "verb_after",
    "style",  # whether most words have capitals, as in a heading
)
LAYOUT = Layout((*HISTORY, *_OFFSETS), _OF_THE_WORD + _OF_THE_SENTENCE)

PAPER = """
    # Ratnaparkhi 1996, table 1; the shape stands for his tests for digits, capitals and hyphens.
    always | w.cased | w.shape | last.tag | last2.tag last.tag
    w.prefix1 | w.prefix2 | w.prefix3 | w.prefix4 | w.suffix1 | w.suffix2 | w.suffix3 | w.suffix4
    w-2.word | w-1.word | w+1.word | w+2.word
"""

BEST = f"""{PAPER}
    w.word | w.tags | w.tags w.rarity | w.suffix5 | w.other_case w.capital w.rarity | w.stem
    w.last_part w.capital | w.suffix2 w.capital | w.suffix3 w.capital w.rarity | w.prefix2 w.suffix1 w.capital
    w.prefix2 w.suffix2 | w.capital w.style w.rarity | w-1.capital w.capital w+1.capital | w-1.shape w.shape
    w.shape w+1.shape

    # The words around
    w-1.word w.word | w.word w+1.word | w-1.word w.tags | w.tags w+1.word | w-1.suffix2 w.suffix2
    w+1.tags | w+1.tag w+2.tag | w.word w+1.tag | w.word w+1.tag w+2.tag | w.tags w+1.tags
    w.tags w+1.tag w+2.tag w+3.tag | w.suffix2 w.capital w+1.capital w+1.tag | w+1.suffix2 w+1.capital w.tags

    # The tags before
    last.tag w.word | last.tag w.tags | last.tag w.suffix2 w.capital | last2.tag last.tag w.tags
    last.tag w+1.tag | last.tag w.tags w+1.tag | last.tag w.word w+1.tag | last.tag w.shape w.rarity
    w-2.word last.tag w.tag

    # The clause: is this verb the finite one?
    w.verb_before w.tags | w.verb_before w.suffix2 w.capital
    w.verb_before w.verb_after w.opener w.suffix1 w.capital | w.opener w.verb_before w.tag w+1.tag
    w.word w.verb_after | w.word w.verb_before w.opener
"""


class WordFeatures(NamedTuple):
    """The features of a word that do not depend on its context."""

    entry: Entry
    row: bytes  # the columns _OF_THE_SENTENCE hold what `_scan` makes them from


_STOP = NONE - 1
_ROW = Struct(f"{len(LAYOUT.attributes)}i")
_OPENER, _VERB_BEFORE, _VERB_AFTER, _STYLE = range(len(_OF_THE_WORD), len(LAYOUT.attributes))


class TaggerFeatures:
    """Turns a sentence into the table and places of LAYOUT."""

    def __init__(self, lexicon: Lexicon, tags: Sequence[str], verbs: Collection[str]) -> None:
        self._lexicon = lexicon
        self._verbs = {number for number, tag in enumerate(tags) if tag in verbs}
        top = np.full((1 + len(tags) + _MARGIN, len(LAYOUT.attributes)), _STOP, np.int32)
        top[1 : 1 + len(tags), 0] = range(len(tags))
        self._top, self._bottom, self._first = top.tobytes(), top[-_MARGIN:].tobytes(), len(top)
        self._offsets = np.array([0] * len(HISTORY) + list(_OFFSETS.values()), np.int32) + len(top)
        self.look_up = lru_cache(maxsize=1 << 15)(self._look_up)

    def __call__(self, words: Sequence[str]) -> tuple[Ints, Ints]:
        rows = [known.row for known in map(self.look_up, words)]
        table = np.frombuffer(bytearray().join((self._top, *rows, self._bottom)), np.int32)
        table = table.reshape(-1, len(LAYOUT.attributes))
        _scan(table[self._first : -_MARGIN])
        return table, np.arange(len(words), dtype=np.int32)[:, None] + self._offsets

    def _look_up(self, word: str) -> WordFeatures:
        spelt = spelling(word)
        lower = spelt.lower()
        entry = self._lexicon[spelt]
        other = self._lexicon[lower if lower != spelt else spelt.capitalize()]
        rarity = min(entry.frequency.bit_length(), 3)
        stem, ending = self._lexicon.stem(spelt)
        values = (
            (entry if entry.tags else other).likely,
            entry.ambiguity,
            atom(lower),
            atom(spelt),
            atom(shape(word)),
            spelt[:1].isupper() + spelt.isupper(),
            rarity,
            other.ambiguity,
            self._lexicon.last_part(spelt).ambiguity,
            atom(f"{stem.likely} {ending}"),
            *map(atom, (lower[-1:], lower[-2:], lower[-3:], lower[-4:], lower[-5:])),
            *map(atom, (lower[:1], lower[:2], lower[:3], lower[:4])),
        )
        tag = _STOP if word in ",.;:?!" else values[0]
        verb = tag if tag in self._verbs else NONE
        return WordFeatures(entry, _ROW.pack(*values, tag, verb, verb, word[:1].isupper()))


@interpretable
@kernel
def _scan(rows: Ints) -> None:
    """Fill the columns _OF_THE_SENTENCE.

    Beforehand they hold the word's own values: its commonest tag or _STOP, twice that tag if it is a verb's
    and else NONE, and whether it has a capital.
    """
    verb, capitals = NONE, 0
    for position in range(len(rows) - 1, -1, -1):
        own, rows[position, _VERB_AFTER] = rows[position, _VERB_AFTER], verb
        verb = own if own != NONE or rows[position, _OPENER] == _STOP else verb
        capitals += rows[position, _STYLE]
    verb, opener = NONE, _STOP
    for position in range(len(rows)):
        tag, own = rows[position, _OPENER], rows[position, _VERB_BEFORE]
        rows[position, _OPENER], rows[position, _VERB_BEFORE] = opener, verb
        rows[position, _STYLE] = 2 * capitals > len(rows) + 1
        verb = own if own != NONE or tag == _STOP else verb
        opener = tag if tag == _STOP or opener == _STOP else opener
