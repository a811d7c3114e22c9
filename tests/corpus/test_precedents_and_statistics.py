from annotator.corpus import jobs
from annotator.corpus.agreement.curation import agree
from annotator.corpus.plots import page
from annotator.corpus.precedents import joined, row_query, selected_row
from annotator.corpus.sources import InMemoryCorpus
from annotator.corpus.statistics import statistics
from annotator.drawing.palette import LIGHT
from annotator.drawing.shapes import Text
from annotator.project import Status
from annotator.project.batches import Edit
from annotator.project.snapshot import Snapshot
from tests.corpus.helpers import ENGLISH, GERMAN, trees_of
from tests.editing.helpers import NEGRA, PENN, find
from tests.project.helpers import retype


def precedents(corpus, row, by_tags=False, scheme=PENN, status=None):
    blocks = jobs.precedents(row_query(row, by_tags), status, scheme, None, corpus)
    found = joined(each for block in blocks for each in block.precedents)
    return [(len(each.locations), each.brackets, dict(each.uses)) for each in found]


def test_the_same_words_in_any_case():
    corpus = InMemoryCorpus(trees_of(ENGLISH))
    assert precedents(corpus, ["the", "man"]) == [(3, "(NP DT NN)", {"in NP": 1, "SBJ in S": 1, "in VP": 1})]


def test_the_same_tags_whether_they_are_a_phrase_or_not():
    assert precedents(InMemoryCorpus(trees_of(ENGLISH)), ["VBD", "DT", "NN"], by_tags=True) == [
        (1, "(VP VBD (NP (NP DT NN) …))", {"no phrase": 1}),
        (1, "(VP VBD (NP DT NN) …)", {"no phrase": 1}),
    ]


def test_a_selection_with_a_gap():
    [tree] = trees_of(GERMAN)
    row = selected_row(tree, [find(tree, "VP Darüber")], False, NEGRA)
    assert row == ["Darüber", "…", "gestritten"]
    assert precedents(InMemoryCorpus([tree]), row, scheme=NEGRA) == [
        (1, "(VP PROAV-OP VVPP-HD)", {"OC in S": 1})
    ]
    assert selected_row(tree, [find(tree, "CS Darüber")], True, NEGRA)[4:7] == ["VVPP", "$,", "VVFIN"]


def test_only_done_sentences_count(project):
    project.set_status(2, Status.DONE)
    with Snapshot(project.path) as snapshot:
        assert precedents(snapshot, ["the", "man"], status=Status.DONE) == [
            (1, "(NP DT NN)", {"SBJ in S": 1})
        ]


def test_statistics_count_progress_labels_and_the_annotators_own_actions(project):
    for text in ("He", "It"):
        retype(project, 1, text)
    project.set_status(1, Status.DONE)
    project.set_status(2, Status.DONE)
    tree = project.sentence(3).tree
    project.batch_writer().write(
        [Edit(3, tree, None, Status.FLAGGED, "second"), Edit(1, project.sentence(1).tree)], "x"
    )
    agree(project.batch_writer(), [(3, tree)])
    with Snapshot(project.path) as snapshot:
        found = statistics(snapshot)
    data = found.as_data()
    assert (data["sentences"], data["words"], data["agreed"], found.actions) == (3, 23, 1, [3, 1])
    assert data["progress"]["second"] == {"untouched": 2, "in progress": 0, "done": 0, "flagged": 1}
    assert data["edge_labels"] == {"SBJ": 3, "LOC": 1, "TMP": 1} and data["categories"]["PP"] == 3
    found.labels["tags"].update(f"TAG{number}" for number in range(60))
    figure = page(found, lambda text, font: 7 * len(text), LIGHT)
    texts = [shape for shape in figure.shapes if isinstance(shape, Text)]
    assert {"second", "3 done", "2.0", "SBJ", *found.labels["tags"]} <= {each.text for each in texts}
    assert all(figure.bounds.contains(each.rect.centre) for each in texts)
