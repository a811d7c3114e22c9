"""A sentence is parsed and labelled anew after each edit, but each network reads it once."""

from collections.abc import Callable, Iterator, Sequence
from typing import Generic, TypeVar

Words = tuple[str, ...]
Result = TypeVar("Result")

_REMEMBERED = 96  # sentences
_TOGETHER = 2048  # words: enough to make up for fetching the weights from memory


class Recent(Generic[Result]):
    """Remembers what a function of many sentences gave for the last ones. Threads may share it."""

    def __init__(self, read: Callable[[Sequence[Words]], Sequence[Result]]) -> None:
        self._read = read
        self._known: dict[Words, Result] = {}

    def __call__(self, sentences: Sequence[Words]) -> list[Result]:
        known = self._known
        if missing := [words for words in dict.fromkeys(sentences) if words not in known]:
            known = known | dict(zip(missing, self._read(missing), strict=True))
            last = sorted(known, key=set(sentences).__contains__)[-_REMEMBERED:]
            self._known = {words: known[words] for words in last}
        return [known[words] for words in sentences]


def groups(lengths: Sequence[int]) -> Iterator[list[int]]:
    """The numbers of sentences alike in length, and few enough to be read and remembered together."""
    group: list[int] = []
    for number in sorted(range(len(lengths)), key=lengths.__getitem__):
        if len(group) == _REMEMBERED or (group and (len(group) + 1) * lengths[number] > _TOGETHER):
            yield group
            group = []
        group.append(number)
    if group:
        yield group
