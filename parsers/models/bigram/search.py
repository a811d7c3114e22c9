"""The bottom-up chart parser of section 3, with its threshold and its beam."""

from parsers.compiled.kernels import IMPOSSIBLE, NONE, Ints, kernel, step
from parsers.decoding.chart.cells import BARE, CLOSED, permits
from parsers.decoding.chart.packed import CHAIN, END, START, TAG, add_edge, add_node
from parsers.decoding.marks import COMMA, NO_MARK
from parsers.models.bigram import estimates
from parsers.models.bigram.estimates import GAP, HEAD_OF_SENTENCE, NEXT_CHILD, UNARY, estimate
from parsers.models.bigram.grammar import CONTINUE, gap_tag_step, phrase_state_step
from parsers.models.bigram.items import (
    BASE_AT_LEFT,
    BASE_AT_RIGHT,
    CLOSED_ITEM,
    COMMA_AFTER_FIRST_CHILD,
    COMMA_AFTER_UNIT,
    COMMA_BEFORE_UNIT,
    FINISHED,
    FIRST,
    FLAGS,
    GROWS_LEFT,
    HEAD,
    HEAD_CHILD,
    LAST,
    LATEST,
    SYMBOL,
    TAGS_PER_WORD,
    UNFINISHED,
    UNIT_AT_LEFT,
    UNIT_AT_RIGHT,
    UNIT_IS_VERB,
    VERB_LEFT,
    VERB_RIGHT,
    Search,
    commit,
    finish_flags,
    propose,
)

_ROOT = 0  # its symbol
_BASE = BASE_AT_LEFT | BASE_AT_RIGHT
_ANY_VERB = VERB_LEFT | VERB_RIGHT | UNIT_IS_VERB
_THRESHOLD_SLACK = 12.0  # what a short constituent may spend beyond the threshold per word
_NARROWEST = 0.5  # of the beam
_USUAL_CELLS, _USUAL_FILL = 40 * 40 // 2, 0.5  # the fill is in items per cell, as a share of the width


@step
def _about(
    search: Search, choice: int, second_word: int, second_tag: int, distance: int, relation: int
) -> float:
    word, tag = search.words.atoms[choice // TAGS_PER_WORD], search.tables.atoms[search.words.tags[choice]]
    return estimate(search.model, word, tag, second_word, second_tag, distance, relation)


@step
def _between(search: Search, choice: int, second: int, distance: int, relation: int) -> float:
    word, tag = search.words.atoms[second // TAGS_PER_WORD], search.tables.atoms[search.words.tags[second]]
    return _about(search, choice, word, tag, distance, relation)


@step
def _score_gaps(search: Search) -> None:
    """Equation 19, for every choice of the two tags."""
    words = search.words
    for left in range(len(words.tags) - TAGS_PER_WORD):
        token = left // TAGS_PER_WORD + 1
        for tag in range(TAGS_PER_WORD):
            right = token * TAGS_PER_WORD + tag
            for gap in range(CONTINUE + 1 if words.tags[left] != NONE and words.tags[right] != NONE else 0):
                words.gaps[left, tag, gap] = _between(
                    search, left, right, GAP + (words.marks[token] == COMMA), gap
                )


@step
def _unit_flags(search: Search, start: int, end: int) -> int:
    before, after = search.words.marks[start] == COMMA, search.words.marks[end] == COMMA
    return int(UNIT_AT_LEFT | UNIT_AT_RIGHT | COMMA_BEFORE_UNIT * before | COMMA_AFTER_UNIT * after)


@step
def _add_leaf(search: Search, start: int, end: int, symbol: int, head: int, flags: int) -> int:
    packed = search.chart.packed
    item = add_node(packed, start, end, BARE, False)
    node = packed.nodes[item]
    node[SYMBOL], node[HEAD], node[FLAGS] = (
        symbol,
        head,
        flags | _unit_flags(search, start, end) | CLOSED_ITEM,
    )
    node[FIRST], node[LAST] = start * TAGS_PER_WORD, (end - 1) * TAGS_PER_WORD
    packed.scores[item] = 0.0
    return item


@step
def _add_words(search: Search, token: int) -> None:
    """The word with each of its tags, and as the first of a base NP."""
    packed, tables = search.chart.packed, search.tables
    for choice in range(token * TAGS_PER_WORD, (token + 1) * TAGS_PER_WORD):
        tag, score = search.words.tags[choice], search.words.tag_scores[choice]
        if tag == NONE:
            break
        item = _add_leaf(search, token, token + 1, tag, choice, UNIT_IS_VERB * tables.is_verb[tag])
        packed.scores[item], packed.nodes[item, TAG] = score, tag
        packed.nodes[item, FIRST] = packed.nodes[item, LAST] = choice
        for base in range(len(tables.bases)):
            share = tables.base_probs[base, tag]
            number = propose(search, score + share, share, item, NONE, item)
            if number != NONE:
                candidate = search.chart.candidates[number]
                candidate[SYMBOL], candidate[FLAGS] = (
                    tables.bases[base],
                    _unit_flags(search, token, token + 1) | _BASE,
                )


@step
def _grow_bases(search: Search, start: int, end: int) -> None:
    """Each base NP over all but the last word may take that word."""
    packed, lists = search.chart.packed, search.chart.lists
    if not permits(search.cells, end - 1, end, BARE) or not permits(search.cells, start, end - 1, BARE):
        return
    for base in range(lists[start, end - 1, UNFINISHED, 0], lists[start, end - 1, UNFINISHED, 1]):
        node = packed.nodes[base]
        if node[HEAD_CHILD] != NONE or node[FLAGS] & CLOSED_ITEM:
            continue
        for word in range(lists[end - 1, end, UNFINISHED, 0], lists[end - 1, end, UNFINISHED, 1]):
            choice, tag = packed.nodes[word, HEAD], packed.nodes[word, TAG]
            if tag == NONE:
                break
            gap = search.words.gaps[node[LAST], choice % TAGS_PER_WORD, CONTINUE]
            number = propose(search, packed.scores[base] + packed.scores[word] + gap, gap, base, word, base)
            if number != NONE:
                candidate, ranks = search.chart.candidates[number], search.tables.head_ranks[node[SYMBOL]]
                candidate[LAST], candidate[FLAGS] = choice, _unit_flags(search, start, end) | _BASE
                if ranks[tag] <= ranks[search.words.tags[node[HEAD]]] & ~1:
                    candidate[HEAD] = choice


@step
def _distance(search: Search, left: Ints, right: Ints) -> int:
    """Questions 2 to 6, for the head words of two neighbouring items."""
    commas = search.words.commas
    between = commas[right[HEAD] // TAGS_PER_WORD] - commas[left[HEAD] // TAGS_PER_WORD]
    return int(
        estimates.ADJACENT * (left[FLAGS] & UNIT_AT_RIGHT != 0 and right[FLAGS] & UNIT_AT_LEFT != 0)
        + estimates.VERB_BETWEEN * (left[FLAGS] & VERB_RIGHT != 0 or right[FLAGS] & VERB_LEFT != 0)
        + estimates.COMMA_AFTER_FIRST * (left[FLAGS] & COMMA_AFTER_UNIT != 0)
        + estimates.COMMA_BEFORE_SECOND * (right[FLAGS] & COMMA_BEFORE_UNIT != 0)
        + estimates.COMMAS * min(between, estimates.MOST_COMMAS)
    )


@step
def _is_set_off(search: Search, end: int) -> bool:
    return end == len(search.words.atoms) or search.words.marks[end] != NO_MARK


@step
def _junction(search: Search, left: Ints, right: Ints, second_is_set_off: bool) -> float:
    """The gap tag between two children, and the punctuation rule: after a comma, a child ends at another."""
    gap = gap_tag_step(left[FLAGS] & BASE_AT_RIGHT != 0, right[FLAGS] & BASE_AT_LEFT != 0)
    breaks_rule = search.words.marks[right[START]] == COMMA and not second_is_set_off
    return float(
        search.words.gaps[left[LAST], right[FIRST] % TAGS_PER_WORD, gap]
        + search.settings.comma_rule * breaks_rule
    )


@step
def _joined_flags(search: Search, head: Ints, modifier: Ints, head_first: bool) -> int:
    flags, verb = int(head[FLAGS]), modifier[FLAGS] & _ANY_VERB != 0
    if head_first:
        flags |= COMMA_AFTER_FIRST_CHILD * (head[HEAD_CHILD] == NONE and _is_set_off(search, head[END]))
        return int(
            flags & ~(UNIT_AT_RIGHT | BASE_AT_RIGHT) | modifier[FLAGS] & BASE_AT_RIGHT | VERB_RIGHT * verb
        )
    flags = flags & ~(UNIT_AT_LEFT | BASE_AT_LEFT | COMMA_AFTER_FIRST_CHILD) | GROWS_LEFT | VERB_LEFT * verb
    return int(
        flags | modifier[FLAGS] & BASE_AT_LEFT | COMMA_AFTER_FIRST_CHILD * _is_set_off(search, modifier[END])
    )


@step
def _valency(search: Search, head: Ints, relation: int) -> float:
    """The weighted log probability of what a phrase does next. Even relations end it, under a chain."""
    atoms = search.tables.atoms
    state = atoms[head[SYMBOL]]
    if head[HEAD_CHILD] != NONE:
        state = phrase_state_step(
            state, atoms[head[HEAD_CHILD]], atoms[head[LATEST]], head[FLAGS] & GROWS_LEFT != 0
        )
    return search.settings.valency * _about(search, head[HEAD], state, state, NEXT_CHILD, relation)


@step
def _attach(search: Search, head_item: int, modifier_item: int, head_first: bool) -> None:
    """Figure 4: a finished item modifies a head, which goes on with its phrase or starts one."""
    packed, tables = search.chart.packed, search.tables
    head, modifier = packed.nodes[head_item], packed.nodes[modifier_item]
    goes_on = head[HEAD_CHILD] != NONE
    head_child = head[HEAD_CHILD] if goes_on else head[SYMBOL]
    bounds = tables.triples_from[int(head_first), head_child]
    if bounds[modifier[SYMBOL]] == bounds[modifier[SYMBOL] + 1]:
        return
    left_item, right_item = (head_item, modifier_item) if head_first else (modifier_item, head_item)
    left, right = packed.nodes[left_item], packed.nodes[right_item]
    is_set_off = (
        head[FLAGS] & COMMA_AFTER_FIRST_CHILD != 0
        if goes_on and not head_first
        else _is_set_off(search, right[END])
    )
    junction, inside = (
        _junction(search, left, right, is_set_off),
        packed.scores[left_item] + packed.scores[right_item],
    )
    distance = _distance(search, left, right) + estimates.HEAD_FIRST * head_first
    for triple in range(bounds[modifier[SYMBOL]], bounds[modifier[SYMBOL] + 1]):
        parent = tables.triples[triple, 0]
        if inside + junction < search.chart.floor[0] or (goes_on and parent != head[SYMBOL]):
            continue
        weight = junction + _between(search, modifier[HEAD], head[HEAD], distance, tables.triples[triple, 1])
        if inside + weight >= search.chart.floor[0]:
            weight += _valency(search, head, tables.triples[triple, 2])
        number = propose(search, inside + weight, weight, left_item, right_item, head_item)
        if number != NONE:
            candidate = search.chart.candidates[number]
            candidate[SYMBOL], candidate[HEAD_CHILD], candidate[LATEST] = parent, head_child, modifier[SYMBOL]
            candidate[FIRST], candidate[LAST] = left[FIRST], right[LAST]
            candidate[FLAGS] = _joined_flags(search, head, modifier, head_first)


@step
def _combine(search: Search, start: int, middle: int, end: int, head_first: bool) -> None:
    chart, scores = search.chart, search.chart.packed.scores
    head_start, head_end = (start, middle) if head_first else (middle, end)
    heads = chart.lists[head_start, head_end]
    modifiers = chart.lists[middle, end, FINISHED] if head_first else chart.lists[start, middle, FINISHED]
    for kind in range(
        UNFINISHED if permits(search.cells, head_start, head_end, BARE) else FINISHED, FINISHED + 1
    ):
        for head in range(heads[kind, 0], heads[kind, 1] if modifiers[0] < modifiers[1] else 0):
            if scores[head] + scores[modifiers[0]] < chart.floor[0]:
                continue
            node = chart.packed.nodes[head]
            if kind == UNFINISHED and (node[HEAD_CHILD] == NONE or (head_first and node[FLAGS] & GROWS_LEFT)):
                continue
            for modifier in range(modifiers[0], modifiers[1]):
                if scores[head] + scores[modifier] < chart.floor[0]:
                    break
                _attach(search, head, modifier, head_first)


@step
def _finish(search: Search, start: int, end: int) -> None:
    """Put each unfinished item under the chains that it can have (footnote 9)."""
    packed, tables = search.chart.packed, search.tables
    for item in range(
        search.chart.lists[start, end, UNFINISHED, 0], search.chart.lists[start, end, UNFINISHED, 1]
    ):
        node = packed.nodes[item]
        below = tables.atoms[node[SYMBOL]]
        for completion in range(
            tables.completions_from[node[SYMBOL]], tables.completions_from[node[SYMBOL] + 1]
        ):
            chain = tables.completions[completion, 0]
            if permits(search.cells, start, end, chain):
                weight = _about(search, node[HEAD], below, below, UNARY, chain)
                if node[HEAD_CHILD] != NONE:
                    weight = weight * (1 - search.settings.valency) + _valency(search, node, 2 * chain)
                number = propose(search, packed.scores[item] + weight, weight, item, NONE, item)
                if number != NONE:
                    candidate = search.chart.candidates[number]
                    candidate[SYMBOL], candidate[CHAIN] = tables.completions[completion, 1], chain
                    candidate[HEAD_CHILD] = candidate[LATEST] = NONE
                    candidate[FLAGS] = finish_flags(node[FLAGS])


@step
def _fill_cell(search: Search, start: int, end: int) -> None:
    chart, built = search.chart, search.words.built[start]
    first = chart.packed.sizes[0]
    if built[0] == end:
        is_base = search.tables.head_ranks[built[1], 0] != NONE
        _add_leaf(search, start, end, built[1], built[2] * TAGS_PER_WORD, _BASE * is_base)
    elif end == start + 1:
        _add_words(search, start)
    else:
        chart.floor[0] = search.settings.threshold * (end - start) - _THRESHOLD_SLACK
        _grow_bases(search, start, end)
        for middle in range(start + 1, end):
            for side in range(2):  # two calls would be compiled twice
                _combine(search, start, middle, end, side == 0)
    commit(search, start, end, UNFINISHED, first)
    _finish(search, start, end)
    commit(search, start, end, FINISHED, chart.packed.sizes[0])


@step
def _set_beam(search: Search, length: int) -> None:
    """Where all is about equally unlikely, as in a list, the beam prunes little. A full chart narrows it."""
    usual = max(length * length // 2, _USUAL_CELLS) * _USUAL_FILL * search.settings.width
    share = usual / max(usual, search.chart.packed.sizes[0])
    search.chart.beam[0] = search.settings.beam * max(share * share, _NARROWEST)


@kernel
def fill_chart(search: Search) -> int:
    """Returns the root of the packed forest, or NONE if nothing spans the sentence."""
    chart, packed, length = search.chart, search.chart.packed, len(search.words.atoms)
    _score_gaps(search)
    for size in range(1, length + 1):
        _set_beam(search, length)
        for start in range(length - size + 1):
            if search.cells.rules[start, start + size] != CLOSED:
                _fill_cell(search, start, start + size)
    root = add_node(packed, 0, length, BARE, False)
    for item in range(chart.lists[0, length, UNFINISHED, 0], chart.lists[0, length, FINISHED, 1]):
        node = packed.nodes[item]
        several_tops = node[SYMBOL] == _ROOT and permits(search.cells, 0, length, BARE)
        if several_tops or item >= chart.lists[0, length, FINISHED, 0]:
            weight = _about(search, node[HEAD], 0, 0, HEAD_OF_SENTENCE, search.tables.tops[node[SYMBOL]])
            add_edge(packed, root, item, NONE, weight)
    return root if packed.scores[root] > IMPOSSIBLE / 2 else NONE
