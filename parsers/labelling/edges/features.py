"""What the models of categories and edge labels look at."""

from parsers.loglinear.templates import Layout

OWN = ("label", "children", "contents", "length")
AMONG_SIBLINGS = ("side", "distance", "repeat")  # from the head; how often its label came before
ANCHORS = {  # words of a node, and what is seen of each
    "": ("word", "tag", "suffix", "shape"),  # the head word
    "first_": ("word", "tag", "suffix", "before"),
    "last_": ("word", "tag", "after"),
    "content_": ("word", "tag", "suffix"),  # the main verb of a clause, the noun of a PP
    "previous_": ("word", "tag"),  # outside it
    "following_": ("word", "tag"),
}

LAYOUT = Layout(
    (
        *("this", "first", "second", "second_last", "last"),  # the node and its children
        *("parent", "grandparent", "left", "left2", "right", "right2", "head", "head-1", "head+1"),
    ),
    (*OWN, *AMONG_SIBLINGS, *(prefix + name for prefix, names in ANCHORS.items() for name in names)),
)

CATEGORIES = """
    always | this.children | this.contents | this.children this.previous_tag
    this.children this.following_tag | first.label | first.word | first.label second.label | last.label
    last.word | first.label last.label | second_last.label last.label | first.tag last.tag
    this.contents this.length | first.word last.label | this.contents first.label this.previous_word
    this.children last.word | this.contents first.shape last.shape | second.word first.label last.label
    this.children this.first_before this.last_after
"""

EDGES = """
    parent.label this.label | parent.label this.label this.side | parent.label this.label this.word
    parent.label this.label this.side this.distance this.repeat | parent.label this.label this.children
    parent.label this.label parent.children this.side this.distance
    parent.label this.label parent.contents this.side | parent.label this.label left.label right.label
    parent.label this.label left.label left2.label this.first_before
    parent.label this.label right.label right2.label this.last_after
    parent.label this.label grandparent.label this.side

    # Its own words: case, prepositions, words of time and place
    this.label this.word | this.label this.content_word | this.label this.word this.content_word
    this.label this.first_word parent.label | this.label this.first_word this.suffix this.side
    this.label this.first_tag this.first_suffix this.last_tag parent.label
    this.label this.word this.content_tag this.side | this.label this.word this.content_suffix
    this.label this.shape this.length parent.label | this.label this.last_word
    this.label this.tag this.first_tag parent.label this.first_before
    this.label this.first_word this.side parent.contents

    # What governs it
    this.label head.word this.side | this.label this.word head.word | this.label this.word parent.content_word
    this.label parent.content_word this.side this.repeat
    this.label head.tag parent.content_tag this.side this.repeat
    this.label this.word head.tag grandparent.word
    this.label this.suffix head.suffix this.side this.first_suffix
    this.label this.tag head.word parent.contents | this.label this.word head.suffix parent.label

    # Its rivals
    this.label left.word this.side | this.label right.word this.side
    this.label this.word left.label right.label | this.label this.side this.distance head-1.label head+1.label
    this.label this.side head-1.first_word head-1.label | this.label this.side head+1.first_word head+1.label
    this.label left.first_word left.label | this.label right.first_word right.label
    this.label this.previous_tag this.following_tag parent.label
"""
