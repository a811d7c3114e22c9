"""Feature templates of the full parser. Those of the default BUILD and CHECK are in building/templates.py."""

from itertools import product


def _backed_off(*trees: tuple[str, str], keep: int | None = None) -> str:
    """Every way to leave out the words of some trees, each given as (its other terms, its word).

    The tree at index `keep` always has its word.
    """
    choices = [[f"{rest} {word}"] + [rest] * (number != keep) for number, (rest, word) in enumerate(trees)]
    return " | ".join(" ".join(terms) for terms in product(*choices))


# Ratnaparkhi 1997, table 3. Punctuation is no tree of its own here, so a word or tree is taken together
# with the punctuation on its side that faces the current one.
_LEAF = {
    -2: ("w-2.tag last2.label w-2.after", "w-2.word"),
    -1: ("w-1.tag last.label w-1.after", "w-1.word"),
    0: ("w.tag", "w.word"),
    1: ("w+1.tag w+1.before", "w+1.word"),
    2: ("w+2.tag w+2.before", "w+2.word"),
}
PAPER_CHUNK = f"""
    always | {" | ".join(map(_backed_off, _LEAF.values()))}  # chunkandpostag(n)
    {_backed_off(_LEAF[-1], _LEAF[0])} | {_backed_off(_LEAF[0], _LEAF[1])}  # chunkandpostag(m, n)
"""

_CONS = {
    -2: ("left2.move left2.child left2.after", "left2.child_word"),
    -1: ("open.move open.child open.after", "open.child_word"),
    0: ("this.label", "this.word"),
    1: ("next.label next.before", "next.word"),
    2: ("next2.label next2.before", "next2.word"),
}
PAPER_BUILD = f"""
    always | {" | ".join(map(_backed_off, _CONS.values()))}  # cons(n)
    {_backed_off(_CONS[-1], _CONS[0])} | {_backed_off(_CONS[0], _CONS[1])}  # cons(m, n)
    {_backed_off(_CONS[0], _CONS[-1], _CONS[-2], keep=0)}  # cons(m, n, p)
    {_backed_off(_CONS[0], _CONS[1], _CONS[2], keep=0)}
    {_backed_off(_CONS[-1], _CONS[0], _CONS[1], keep=1)}
    open.unclosed this.unclosed this.tag  # bracketsmatch
    open.commas this.before  # iscomma
    outer.label this.after next.label  # endofsentence
"""

_LAST = ("open.label this.label", "this.word")
_EARLIER = [(f"{child}.label", f"{child}.word") for child in ("first", "last2", "last3")]
_SURROUND = [
    ("open-2.tag open-2.after", "open-2.word"),
    ("open-1.tag open-1.after", "open-1.word"),
    ("w+1.tag w+1.before", "w+1.word"),
    ("w+2.tag w+2.before", "w+2.word"),
]
PAPER_CHECK = f"""
    always | {_backed_off(_LAST)} | {_backed_off(("open.label first.label", "first.word"))}  # checkcons(n)
    {" | ".join(_backed_off(child, _LAST) for child in _EARLIER)}  # checkcons(i, last)
    open.rule  # production
    {" | ".join(map(_backed_off, _SURROUND))}  # surround(n)
"""

CHUNK = f"""{PAPER_CHUNK}
    last.label w.tag | last.label w.word | last2.label last.label w.tag
    last.label w.tag w+1.tag w.before w.after | last.label w-1.tag w.tag w+1.tag
    last.label w-2.tag w-1.tag w.tag | last.label w.tag w+1.tag w+2.tag | w.tag w+1.tag w+2.tag w+3.tag
    w.tag w.after w+1.tag w+1.after w+2.tag w+2.after | w.word w+1.tag w+2.tag | w.tag w+1.tag w+2.word
    w.tag w+1.tag w+2.tag w+3.word | w-1.word w.tag w+1.tag | last.label w.tag w+1.word
    w.tag w.suffix w+1.tag w+1.suffix | last.label w-1.suffix w.suffix w.tag
    last.label w-1.shape w.shape w+1.shape | w.tag w.verb_before w.verb_after last.label
    w.tag w.remaining w.after last.label | w-1.word w+1.word w.tag
"""
