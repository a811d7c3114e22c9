"""An encoder does not read words, but the numbers of the pieces into which its tokenizer splits them."""

import re
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from parsers.storage.pretrained import TOKENIZER
from parsers.trees.notation import unescape_word

_MOST_PIECES = 10  # of a word
_ATTACHED = re.compile(r"[.,;:!?)%]+|'\w+|n't", re.IGNORECASE)  # no space stands before these in print
_QUOTES = {"``": '"', "''": '"'}


class WordPieces:
    def __init__(self, folder: Path) -> None:
        """A word such as [SEP] is split like any other."""
        from tokenizers import Tokenizer  # 10 MB, which a model without an encoder need not take

        tokenizer: Any = Tokenizer.from_str((folder / TOKENIZER).read_text(encoding="utf-8"))
        if hasattr(tokenizer, "compile"):
            tokenizer.padding = tokenizer.truncation = None
            self._encode = partial(tokenizer.compile().encode, encode_special_tokens=True)
        else:  # before tokenizers 1, which transformers does not allow yet
            tokenizer.no_padding()
            tokenizer.no_truncation()
            tokenizer.encode_special_tokens = True
            self._encode = tokenizer.encode
        self.opening, self.closing = self._encode("").ids
        self.of = lru_cache(maxsize=1 << 15)(self._split)

    def _split(self, word: str) -> list[int]:
        text = _QUOTES.get(word) or unescape_word(word[:100]).encode(errors="replace").decode()
        spaced = text if _ATTACHED.fullmatch(text) else f" {text}"
        pieces: list[int] = self._encode(spaced, add_special_tokens=False).ids
        return pieces[:_MOST_PIECES] or [self.closing]

    def framed(self, words: list[list[int]]) -> list[int]:
        """The pieces of these words, between those that open and close a text."""
        return [self.opening, *(piece for word in words for piece in word), self.closing]
