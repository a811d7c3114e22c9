"""The conventions by which running text is split, as data in resources/languages."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

from annotator.formats.errors import FormatError, quoted
from parsers.resources import RESOURCES

OTHER = "other"
"""The language that has no rules of its own: only punctuation is split off."""


@dataclass(frozen=True)
class Language:
    """The files explain the fields. Word lists are held in lower case."""

    common_words: frozenset[str] = frozenset()
    openers: frozenset[str] = frozenset()
    titles: frozenset[str] = frozenset()
    abbreviations: frozenset[str] = frozenset()
    prefixes: frozenset[str] = frozenset()
    elisions: frozenset[str] = frozenset()
    whole_words: frozenset[str] = frozenset()
    conjunctions: frozenset[str] = frozenset()
    compound_parts: frozenset[str] = frozenset()
    clitics: tuple[str, ...] = ()
    contractions: Mapping[str, int] = field(default_factory=dict)
    ordinal_dots: bool = False
    open_compounds: bool = False
    dotted_initials: bool = True
    split_hyphens: bool = False


@cache
def languages() -> Mapping[str, Language]:
    found = {}
    for file in sorted((RESOURCES / "languages").glob("*.toml")):
        data = tomllib.loads(file.read_text(encoding="utf-8"))
        for name, value in data.items():
            if isinstance(value, str | list):
                data[name] = frozenset(value.lower().split()) if isinstance(value, str) else tuple(value)
        found[file.stem] = Language(**data)
    return found | {OTHER: Language()}


def choose_language(sample: str, wanted: str | None = None) -> str:
    """The wanted language, or the one whose common words make up most of the sample."""
    if wanted:
        if wanted not in languages():
            raise FormatError(
                f"There are no rules for {quoted(wanted)}. Choose one of {', '.join(languages())}."
            )
        return wanted
    # The apostrophe of l'eau stays, and that of it's does not.
    words = re.findall(r"[^\W\d_]+(?:'(?=[aeiouhyàâéèêîïôœ]))?", sample.lower().replace("’", "'"))
    hits = {
        name: sum(word in rules.common_words or word in rules.elisions for word in words)
        for name, rules in languages().items()
    }
    best = max(hits, key=hits.__getitem__)
    return best if hits[best] > len(words) / 12 else OTHER
