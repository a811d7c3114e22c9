"""What the features of the parsers can see of a word or a phrase: the columns of their tables.

The columns come in four blocks. A phrase takes the first from its head child, the second from its first
child and the third from its last child. Names in capitals are book-keeping, not features.
"""

FROM_HEAD = ("word", "tag", "stem", "suffix", "shape")
FROM_FIRST = (
    "first_word",
    "first_tag",
    "before",  # the punctuation before it
    "verb_before",  # the tag of the nearest verb to the left, unless a comma comes first
    "LEVEL",  # the brackets and quotes that are open where it starts
    "START",
    "FIRST_ROW",
)
FROM_LAST = (
    "last_word",
    "last_tag",
    "after",
    "verb_after",
    "clause_end",  # the tag of the last word before the next comma
    "remaining",  # roughly, the tokens to the right
    "NEXT_LEVEL",
    "END",
    "LAST_ROW",
    "NEXT",  # the tree to the right in the parser's input
)
OWN = (
    "label",  # the category; of a word, the tag
    "length",  # roughly
    "verbal",  # whether it holds a verb
    "commas",  # whether punctuation stands between its children
    "unclosed",  # the brackets and quotes that it opens, less those it closes
    "move",  # its category, and whether its last child started or joined it
    "rule",  # its category and the labels of its children
    "contents",  # the same without order or number
    "head",  # the label of the head child
    "child",  # the label of the last child
    "child_word",  # the head word of the last child
    "SYMBOL",  # the label's number
    "KIND",
    "RANK",  # of the head child
    "UNARY",  # the length of the chain of only children below it
    "CHILD",  # the last child
    "PREVIOUS",  # the same phrase before that child joined
    "OUTER",  # the unfinished phrase to its left
)
COLUMNS = FROM_HEAD + FROM_FIRST + FROM_LAST + OWN
column = COLUMNS.index
