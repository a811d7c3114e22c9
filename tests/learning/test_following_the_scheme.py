"""Real models of an invented language, when labels are renamed and when the scheme is closed."""

from collections import Counter

import pytest

from annotator.corpus.relabelling import Relabelling
from annotator.learning import updating
from annotator.project import Project, Status, create_project
from annotator.project.own_scheme import own_scheme, renamings, set_own_scheme
from annotator.schemes import LabelKind, ProjectScheme
from annotator.schemes.changing import without_label
from annotator.workers.scheme_binding import SchemeBinding
from parsers import load_model, train_model
from parsers.renamed import renamed
from parsers.trees import Bracket, Tree
from parsers.trees.labels import Renaming
from tests.parsers.toy import toy_trees

TAG, CATEGORY, EDGE = LabelKind.TAG, LabelKind.CATEGORY, LabelKind.EDGE
WORDS = ["la", "bela", "miko", "vidas", "la", "rano", "en", "la", "tavo", "."]


@pytest.fixture(scope="module")
def model():
    return train_model(toy_trees(40, seed=2), held_out=0)


def best(model):
    return str(model.parse_tree(Tree.from_words(WORDS), "combined", 1, (), ())[0].tree)


def test_a_renamed_model_knows_all_that_it_knew_and_says_so_in_its_file(model, tmp_path):
    steps = [
        Renaming((CATEGORY,), "NG", "NP"),
        Renaming((TAG,), "adj", "noun"),
        Renaming((EDGE,), "su", "subj"),
    ]
    renamed(model, steps).save(tmp_path / "renamed.model")
    other = load_model(tmp_path / "renamed.model")
    assert best(other) == best(model).replace("(NG", "(NP").replace("(adj", "(noun").replace("-su ", "-subj ")
    assert "NP" in other.scheme.categories and "adj" not in other.scheme.tags
    assert other.tag(WORDS)[1] == "noun"
    assert other.fill(WORDS, [0, 1, 2])[0].tree.phrases[0].category == "NP"
    tree = other.parse(WORDS, require=[Bracket("NP", range(4, 9))])[0].tree
    assert Bracket("NP", range(4, 9)) in map(tree.bracket, tree.phrases)
    ranking = other.rank_tags(tree, tree.words[1].id)
    assert ranking[0].label == "noun" and sum(each.probability for each in ranking) == pytest.approx(
        1, abs=0.01
    )


def test_a_closed_scheme_gets_no_unknown_label_from_the_model(model):
    scheme = ProjectScheme(closed=True, labels=ProjectScheme.of(model.scheme).labels)
    for kind, name in ((TAG, "adj"), (CATEGORY, "PG"), (EDGE, "obj")):
        assert f"{name}-" in best(model) or f"-{name}" in best(model)
        scheme = without_label(scheme, kind, name)
    closed, bare = SchemeBinding(closed=scheme).bound(model), Tree.from_words(WORDS)
    found = [
        *closed.parse_tree(bare, "combined", 5, (), ()),
        *closed.fill_tree(bare, [7, 8, 9], 5),
        closed.tag_tree(bare),
    ]
    assert not [unknown for each in found for unknown in scheme.unknown_labels(each.tree)]
    assert all(node.label for node in found[0].tree.nodes.values())
    imported = Tree.from_words(WORDS, [None, "adj", *[None] * 8])
    assert closed.tag_tree(imported).tree.words[1].tag == "adj"


@pytest.mark.parametrize("has_base", [False, True])
def test_the_projects_model_follows_a_renaming(model, tmp_path, has_base):
    base, own = str(tmp_path / "base.model") if has_base else None, tmp_path / "own.model"
    model.save(tmp_path / "base.model")
    create_project(toy_trees(14), tmp_path / "toy.treebank")
    with Project(tmp_path / "toy.treebank") as project:

        def update():
            return updating.update(
                updating.UpdateJob(project.path, base, own, own.exists(), tmp_path / "new")
            )

        for key in project.ids():
            project.set_status(key, Status.DONE)
        assert update().replaced
        set_own_scheme(project, ProjectScheme(structure={"heads": {"NG": ["left det"]}}))
        relabelling = Relabelling(project, own_scheme(project), CATEGORY, "NG", "NP", Counter(["NG"]))
        relabelling.begin()
        relabelling.write()
        relabelling.finish()
        binding = SchemeBinding(renamings(project))
        assert "(NG" in best(load_model(own)) and "(NG" not in best(binding.bound(load_model(own)))

        assert update().replaced and update() == updating.Update()
        learnt = load_model(own)
        assert "(NP" in best(learnt) and "(NG" not in best(learnt) and binding.bound(learnt) is learnt
        assert has_base or learnt.scheme.heads["NP"] == ["left det"]
        assert not updating.has_undone_renaming(own, project)
        project.undo(1)
        assert updating.has_undone_renaming(own, project) and "NG" in own_scheme(project).structure["heads"]
