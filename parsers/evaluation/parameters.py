"""What counts in an evaluation, and EVALB's parameter files (Sekine and Collins 1997), which say so."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from parsers.errors import InputError
from parsers.trees.scheme import shipped_schemes

_VALUES = {
    "LABELED": 1,
    "CUTOFF_LEN": 1,
    "DELETE_LABEL": 1,
    "DELETE_LABEL_FOR_LENGTH": 1,
    "DELETE_WORD": 1,  # disco-dop's
    "EQ_LABEL": 2,
    "EQ_WORD": 2,
}
"""Each keyword with the number of its values."""
_WITHOUT_EFFECT = ("DEBUG", "MAX_ERROR", "QUOTE_LABEL", "TED", "LA", "DEP")
"""These concern EVALB's own output, its way of aligning words, or further measures of disco-dop."""
_ONLY_OFF = ("DISC_ONLY", "PRESERVE_FUNCTIONS", "DELETE_ROOT_PRETERMS")
_USUAL_CUTOFF = 40


@dataclass(frozen=True)
class Parameters:
    labelled: bool = True
    deleted_labels: frozenset[str] = frozenset()  # a phrase loses its bracket; a word goes, by its gold tag
    deleted_words: frozenset[str] = frozenset()
    equal_labels: Mapping[str, str] = field(default_factory=dict)  # each with the one that stands for it
    equal_words: Mapping[str, str] = field(default_factory=dict)
    cutoff: int | None = None  # sentences up to this length are also scored by themselves
    deleted_for_length: frozenset[str] = frozenset()  # tags
    wrappers: frozenset[str] = frozenset()  # labels of the root, beyond the usual ones


@cache
def usual_parameters() -> Parameters:
    """Those of COLLINS.prm, with the punctuation of all shipped schemes."""
    punctuation = {"punct"}.union(*(scheme.punctuation for scheme in shipped_schemes().values()))
    return Parameters(deleted_labels=frozenset(punctuation), equal_labels={"PRT": "ADVP"})


def parse_parameters(text: str) -> Parameters:
    """Raises InputError, which begins with the line."""
    found: dict[str, list[list[str]]] = defaultdict(list)
    for number, line in enumerate(text.splitlines(), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            keyword, *values = line.split()
            try:
                found[keyword].append(_checked(keyword, values))
            except ValueError as error:
                raise InputError(f"line {number}: {error}") from None
    if not found:
        raise InputError("line 1: There is no parameter, such as DELETE_LABEL TOP.")

    def listed(keyword: str) -> frozenset[str]:
        return frozenset(value for (value,) in found[keyword])

    return Parameters(
        labelled=not found["LABELED"] or bool(int(found["LABELED"][-1][0])),
        deleted_labels=listed("DELETE_LABEL"),
        deleted_words=listed("DELETE_WORD"),
        equal_labels=_representatives(found["EQ_LABEL"]),
        equal_words=_representatives(found["EQ_WORD"]),
        cutoff=int(found["CUTOFF_LEN"][-1][0]) if found["CUTOFF_LEN"] else _USUAL_CUTOFF,
        deleted_for_length=listed("DELETE_LABEL_FOR_LENGTH"),
    )


def _checked(keyword: str, values: list[str]) -> list[str]:
    """The values, without a comment after them."""
    if keyword in _WITHOUT_EFFECT or (keyword in _ONLY_OFF and values[:1] == ["0"]):
        return []
    if keyword in _ONLY_OFF:
        raise ValueError(f"{keyword} can only be 0 here.")
    if keyword not in _VALUES:
        raise ValueError(f"“{keyword[:40]}” is no parameter of EVALB. Choose from {', '.join(_VALUES)}.")
    count = _VALUES[keyword]
    if len(values) < count or (values[count:] and not values[count].startswith("#")):
        raise ValueError(f"{keyword} takes {'one value' if count == 1 else 'two values'} on each line.")
    if keyword in ("LABELED", "CUTOFF_LEN") and not (values[0].isdecimal() and len(values[0]) < 10):
        raise ValueError(f"{keyword} takes a number, not “{values[0][:40]}”.")
    return values[:count]


def _representatives(pairs: Iterable[Sequence[str]]) -> dict[str, str]:
    groups: dict[str, set[str]] = {}
    for pair in pairs:
        merged = set(pair).union(*(groups.get(each, ()) for each in pair))
        groups |= dict.fromkeys(merged, merged)
    return {name: min(group) for name, group in groups.items()}
