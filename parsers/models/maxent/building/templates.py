"""Feature templates for BUILD and CHECK. Places: forest.py; attributes: search/columns.py."""

BUILD = """
    always | this.label | this.label open.label | this.label open.label next.label | this.rule open.label
    this.label this.word | this.label open.label this.word | this.label this.tag open.label open.tag
    this.label this.suffix this.first_word open.label | this.label this.shape this.before this.after

    # The open phrase
    this.label open.rule | this.label open.rule next.label | this.word open.rule
    this.label open.contents open.label | this.label open.label open.word | this.word this.label open.word
    this.label open.move last.label this.before | this.label open.label last.label last.word
    this.word open.label last.label | this.word last.word | this.label open.label last.label last2.label
    this.label this.before open.label open.commas this.after | this.label open.word this.child_word
    this.label this.word open.word this.child_word | this.label open.label open.unclosed this.unclosed
    this.label this.rule last.rule | this.label this.suffix open.label last.suffix last.label
    this.label this.length open.label open.length | this.label open.label open.stem last.label
    this.label this.stem next.label | this.label this.word open.stem last.label
    this.label this.stem open.label open.tag | this.label this.head open.label open.head last.label
    this.label this.contents open.contents open.label | this.label this.first_word last.first_word last.label

    # The phrases around it
    this.label open.label outer.label | this.label open.move outer.rule
    this.label open.label outer.label outer2.label | this.label open.label outer.word
    this.label open.label outer_last.label outer.label next.label
    this.label open.label open.tag outer.label outer.tag

    # The trees ahead
    this.label next.label | this.label next.label next2.label | this.label next.label next2.label next3.label
    this.label next.word | this.word next.label | this.word next.word | this.label open.label next.word
    this.label this.after next.label open.label | this.label open.label next.label next2.label
    this.label next.word next2.label | this.label next.label next2.word | this.word next.label next2.label
    this.label next.label next.after next2.label this.after | this.label open.word next.word
    this.label this.tag next.label next.tag | this.suffix this.label next.suffix next.label
    this.label this.word next.label next2.word | this.shape next.shape this.label next.label last.shape
    this.label open.label this.verb_after this.after
    this.label this.verb_before this.verb_after this.clause_end open.label
    this.label open.label this.remaining next.label | this.word this.verb_after this.before

    # The words at its edges
    this.label this.first_word | this.label this.first_tag this.last_tag open.label
    this.label this.last_word w+1.tag | this.label w-1.word this.before | this.label w+1.word this.after
    this.label w-1.tag w+1.tag w+2.tag | this.label this.tag last.label last2.label last2.tag
    this.label next.label next2.rule | this.label next.rule this.rule
    this.label w-2.tag w-1.tag this.first_tag | this.label this.verbal open.verbal open.label next.label
"""

CHECK = """
    open.label | open.rule | open.rule next.label | open.rule this.after | open.rule next.word
    open.rule outer.label | open.rule next.label next2.label | open.rule open.word | open.rule outer.rule
    open.rule this.after next.label outer.label | open.label this.label next.label
    open.label open.contents next.label this.after | open.label open.length next.label this.after

    # Its head and its children
    open.label open.word | open.label open.word next.label | open.label open.word next.word
    open.label open.tag next.word | open.label this.word this.label | open.label this.word next.word
    open.label this.word next.label | open.label open.word this.label next.label
    open.label open.tag this.label this.tag next.label next.tag
    open.label this.label last2.label this.after this.before | open.label this.rule next.label
    open.label first.word this.label | open.label open.word this.word
    open.label open.word this.label next.word | open.label open.word next.label next2.word
    open.label open.stem next.word | open.label open.stem this.label next.label
    open.label outer.stem next.word outer.label | open.label this.stem next.word next2.label
    open.label outer.label next.word next2.stem | open.rule open.stem next.label
    open.label this.suffix next.word | open.label this.suffix next.suffix next.label
    open.label this.shape next.shape next.label

    # The trees ahead
    open.label next.word | open.label next.word next2.label | open.label next.word next2.word
    open.label next.label next2.label next3.label | open.label this.after next.word
    open.label this.after next.label next2.label | open.label this.label next.label next2.label next2.tag
    open.label open.tag next.label next2.tag outer.label
    open.label next.label next.after this.after open.commas
    open.label open.verbal this.verb_after this.after next.label
    open.label open.tag this.verb_after this.clause_end this.after outer.label
    open.label this.label this.remaining next.label | open.label next.first_word next.label this.label

    # The phrases around it
    open.label outer.label next.label this.after | open.label outer.word next.word
    open.label outer.word next.label | open.label outer.label outer2.label next.label
    open.label outer.rule next.label | open.label outer2.word next.word
    open.label open.tag outer.label outer.tag outer2.label next.label next2.tag
    open.label next.label next2.label next3.label this.after outer.label
    open.label outer.label next.word outer2.label | open.label outer.tag outer.label next.tag next.label

    # The words at its edges
    open.label open.before this.after next.label | open.label open.unclosed this.after w+1.tag
    open.label open-1.word w+1.tag | open.label open-1.tag open.first_tag this.last_tag w+1.tag
    open.label this.last_word w+1.tag | open.label w+1.tag w+2.tag | open.label open.first_word next.label
    open.label open.first_tag w+1.tag w+2.tag this.after
"""
