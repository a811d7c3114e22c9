from hypothesis import given, settings
from hypothesis import strategies as st

from parsers.models.structural.tags import ELSE, OUTSIDE, RELATIONS, StructuralTag, decode, encode
from parsers.trees.constituent import Span, nest, spans_below


def encoded(spans, length):
    return encode(nest(spans, range(length)), ["t"] * length)


def test_all_seven_relations_and_the_way_back():
    spans = [Span("NM", 1, 3), Span("AP", 1, 4), Span("NM", 6, 8), Span("AP", 5, 8), Span("NP", 9, 11)]
    spans += [Span("AP", 11, 12), Span("PP", 0, 12)]
    tags = encoded(spans, 13)
    assert " ".join(tag.relation for tag in tags) == "1 -- 0 + + - - 0 ++ - 0 = 1"
    assert [tag.category for tag in tags[:5]] + [tags[-1].category] == ["PP", "NM", "NM", "AP", "PP", OUTSIDE]
    assert decode(tags, {}) == spans


def test_a_phrase_without_a_word_of_its_own_gets_the_usual_category():
    spans = [Span("NP", 0, 2), Span("PP", 2, 3), Span("XP", 0, 3)]
    assert decode(encoded(spans, 3), {"PP": "XP"}) == spans


@given(
    st.lists(
        st.tuples(st.sampled_from([*RELATIONS, ELSE]), st.sampled_from(["NP", "PP", OUTSIDE])), min_size=1
    )
)
@settings(derandomize=True, deadline=None)
def test_any_sequence_of_tags_is_a_tree(pairs):
    spans = decode([StructuralTag("t", *pair) for pair in pairs], {})
    top = nest(spans, range(len(pairs)))
    assert top.leaves() == list(range(len(pairs)))
    assert sorted(spans_below(top)) == sorted(spans)
    assert all(span.label for span in spans)
