"""A corpus passes through a project unharmed."""

import os

import pytest

from annotator.formats import read, read_string
from annotator.formats.errors import FormatError
from annotator.project import Project, ProjectError, Status, import_files, project_path_for, projects_of
from annotator.project.carrying import carry_over
from annotator.project.locations import projects_folder, unused_path
from tests.formats.samples import NEGRA, PENN, TIGER, WRITABLE_SAMPLES, saved, words
from tests.project.helpers import export_project, exported, retype, split, texts

BROKEN = "(S (A a))\r\n(S (B b)\r\n( (S (C c)))\r\n"


@pytest.mark.parametrize("format", WRITABLE_SAMPLES)
@pytest.mark.parametrize("encoding", ["utf-8", "latin-1", "utf-16"])
def test_an_edit_is_the_only_difference(make_project, format, encoding):
    text = WRITABLE_SAMPLES[format].replace("\n", "\r\n")
    project = make_project(text.encode(encoding))
    path = project.path.with_name("out")
    key = next(key for key in project.ids() if project.sentence(key).tree.words)
    old = words(project.sentence(key).tree)[0]
    retype(project, key, "q" * len(old), state={"binding": ["editor's secret"]})
    project.set_status(key, Status.DONE)
    assert export_project(project, path, format).notes == []
    assert path.read_bytes() == text.replace(old, "q" * len(old), 1).encode(encoding)
    project.undo(key)
    export_project(project, path, format)
    assert path.read_bytes() == text.encode(encoding)


def test_a_project_is_read_like_a_treebank_while_it_is_open(project):
    retype(project, 3, "Foul")
    assert [words(tree)[0] for tree in read(project.path)] == ["The", "Zoë", "Foul", "Oh"]


@pytest.mark.parametrize(
    ("text", "format", "header"), [(NEGRA, "negra", "#BOT ORIGIN"), (TIGER, "tiger", "<head>")]
)
def test_exporting_some_sentences_keeps_the_header(make_project, text, format, header):
    project = make_project(text)
    project.set_status(2, Status.DONE)
    result = exported(project, format, project.ids(Status.DONE))
    assert header in result and read_string(result) == read_string(text)[1:]


@pytest.mark.parametrize(("text", "format"), [(NEGRA, "negra"), (TIGER, "tiger")])
def test_a_split_off_sentence_gets_an_id_of_its_own(make_project, text, format):
    project = make_project(text)
    split(project, 1, 1)
    result = read_string(exported(project, format))
    assert [" ".join(words(tree)) for tree in result] == texts(project)
    assert len({tree.id for tree in result}) == 3


def test_broken_text_is_kept_exported_and_repaired(make_project):
    project = make_project(BROKEN)
    [(place, damage)] = project.damage()
    assert (damage.line, damage.source.text, exported(project, "penn")) == (2, "(S (B b)", BROKEN)
    assert export_project(project, project.path.with_name("a.export")).notes == ["1 broken sentence left out"]
    with pytest.raises(FormatError, match="Line 2: 'x' has no bracket"):
        project.repair(place, "(S\n (B b) x)")
    assert project.repair(place, "(S\n (B b))") == 1
    assert (texts(project), len(project), project.damage()) == (["a", "b", "c"], 3, [])
    assert exported(project, "penn") == BROKEN.replace("(S (B b)", "(S\r\n (B b))")


@pytest.mark.parametrize(
    ("text", "expected"), [("", ["a", "c"]), ("(S (B b))\n(S (X x))", ["a", "b", "x", "c"])]
)
def test_a_repair_may_give_any_number_of_sentences(make_project, text, expected):
    project = make_project(BROKEN)
    project.repair(project.damage()[0].place, text)
    assert texts(project) == [words(tree)[0] for tree in read_string(exported(project, "penn"))] == expected


def test_a_folder_comes_back_as_a_folder(tmp_path):
    (tmp_path / "in/part").mkdir(parents=True)
    (tmp_path / "out").mkdir()
    contents = {"a.mrg": PENN, "part/b.export": NEGRA}
    for name, text in contents.items():
        saved(tmp_path / "in", text, name)
    import_files([tmp_path / "in"], tmp_path / "p.treebank")
    with Project(tmp_path / "p.treebank") as project:
        export_project(project, tmp_path / "out")
    assert {name: (tmp_path / "out" / name).read_text("utf-8") for name in contents} == contents


def test_import_reports_progress_and_a_cancelled_one_leaves_nothing(tmp_path):
    source = saved(tmp_path, "(S (N word))\n" * 5000)
    shares = []

    def cancel_halfway(share, sentences):
        shares.append(share)
        if share > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        import_files([source], tmp_path / "p.treebank", progress=cancel_halfway)
    assert shares == sorted(shares) and shares[0] < 0.5
    assert list(tmp_path.iterdir()) == [source]


def test_import_never_overwrites_and_needs_a_sentence(project, tmp_path):
    with pytest.raises(ProjectError, match="never overwritten"):
        import_files([tmp_path / "corpus.mrg"], project.path)
    with pytest.raises(ProjectError, match="no sentence"):
        import_files([saved(tmp_path, "\n")], tmp_path / "empty.treebank")


def test_where_projects_lie(tmp_path, monkeypatch):
    source = saved(tmp_path, PENN, "a.mrg")
    path = project_path_for(source)
    assert (
        path
        == tmp_path / "a.mrg.treebank"
        == project_path_for(path)
        != project_path_for(source, tmp_path / "b")
    )
    monkeypatch.setattr(os, "access", lambda *arguments: False)
    assert project_path_for(source).parent == projects_folder()
    path.touch()
    unused_path(path).touch()
    assert project_path_for(source).name == "a.mrg.treebank"
    assert unused_path(path).name == "a.mrg 3.treebank"
    assert [found.name for found in projects_of(source)] == ["a.mrg.treebank", "a.mrg 2.treebank"]


def test_a_changed_source_is_noticed_but_a_touched_one_is_not(project, tmp_path):
    source = tmp_path / "corpus.mrg"
    os.utime(source, (1, 1))
    assert project.changed_sources() == []
    saved(tmp_path, PENN.replace("ferry", "barge"), "corpus.mrg")
    assert project.changed_sources() == [source]
    with pytest.raises(ProjectError, match="has changed since"):
        export_project(project, source)


def test_the_source_is_replaced_only_by_the_whole_of_itself(project, tmp_path):
    source = tmp_path / "corpus.mrg"
    retype(project, 3, "Stormy")
    for format, keys in (("penn", [3]), ("negra", None)):
        with pytest.raises(ProjectError, match="all of its sentences in its own format"):
            export_project(project, source, format, keys)
    with pytest.raises(ProjectError, match="This is a project"):
        export_project(project, project.path, "penn")
    export_project(project, source)
    assert (source.read_text("utf-8"), project.changed_sources()) == (PENN.replace("Fine", "Stormy"), [])


def test_work_is_carried_over_into_a_changed_source(make_project, tmp_path):
    old = make_project("(S (A a))\n(S (A a))\n(S (B b))\n(S (C c))\n")
    retype(old, 2, "second")
    retype(old, 3, "lost")
    old.set_status(4, Status.DONE)
    source = saved(tmp_path, "(S (N new))\n(S (A a))\n(S (A a))\n(S (B changed))\n(S (C c))\n")
    import_files([source], tmp_path / "new.treebank")
    with Project(tmp_path / "new.treebank") as new:
        assert carry_over(old, new) == (2, 1)
        assert (texts(new), list(new.ids(Status.DONE))) == (["new", "a", "second", "changed", "c"], [5])
