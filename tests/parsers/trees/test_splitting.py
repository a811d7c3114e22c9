from hypothesis import given, settings
from hypothesis import strategies as st

from annotator.formats import read
from parsers.trees.constituent import TOP, Constituent, Span, bare, first_leaf, nest, spans_below
from parsers.trees.heads import Heads
from parsers.trees.scheme import shipped_schemes
from parsers.trees.splitting import merge, split
from tests.parsers.toy import tree

HEADS = Heads(shipped_schemes()["negra"])


@st.composite
def structures(draw):
    """Any sets of words grouped in any order, with few labels, so that hosts are easily confused."""
    tops = list(range(draw(st.integers(1, 12))))
    for _ in range(draw(st.integers(0, 10))):
        chosen = draw(st.lists(st.sampled_from(tops), min_size=1, max_size=4, unique_by=id))
        phrase = Constituent(draw(st.sampled_from(["NP", "VP"])), sorted(chosen, key=first_leaf))
        tops = sorted([*(top for top in tops if top not in chosen), phrase], key=first_leaf)
    return Constituent(TOP, tops)


def there_and_back(top, tags):
    unbroken = split(top, tags, HEADS)
    assert all(
        each.leaves() == list(range(each.leaves()[0], each.leaves()[-1] + 1)) for each in unbroken.walk()
    )
    rebuilt = nest(spans_below(unbroken), range(len(tags)))
    merge(rebuilt)
    assert str(rebuilt) == str(top)


def structure_of(sentence):
    numbers = {word.id: position for position, word in enumerate(sentence.words)}
    return bare(sentence, numbers), [word.tag for word in sentence.words]


@given(structures())
@settings(max_examples=300, derandomize=True, deadline=None)
def test_merging_undoes_splitting(top):
    there_and_back(top, ["NN"] * len(top.leaves()))


def test_merging_undoes_splitting_in_a_real_treebank(treebanks):
    for sentence in read(treebanks / "de-pcc" / "dev.export"):
        there_and_back(*structure_of(sentence))


def test_the_block_with_the_head_keeps_the_category():
    sentence = tree("(S (VP (NN 0=Brot) (VVPP 3=gekauft)) (VAFIN 1=hat) (PPER 2=sie))")
    assert str(split(*structure_of(sentence), HEADS)) == "((top) (S (VP→1 0) 1 2 (VP 3)))"


def test_a_part_without_a_host_or_without_leave_is_dissolved():
    spans = [Span("VP→1", 0, 1), Span("VP", 2, 3), Span("NP←1", 3, 4)]
    free, refused = nest(spans, range(4)), nest(spans, range(4))
    merge(free)
    merge(refused, lambda host, gained: False)
    assert (str(free), str(refused)) == ("((top) (VP 0 2) 1 3)", "((top) 0 1 (VP 2) 3)")
