"""Adding, removing, renaming and copying lose nothing."""

import pytest

from annotator.formats import read_string
from annotator.formats.reading import ReadOptions, string_entries
from annotator.project import (
    Project,
    ProjectError,
    SaveError,
    Status,
    backups,
    folders,
    import_files,
    projects_of,
)
from annotator.project.adding import Addition
from annotator.project.carrying import carry_over
from annotator.project.locations import model_path, path_named
from annotator.project.removing import bring_back, remove, removed_keys
from annotator.project.renaming import check_renamable, rename, save_copy
from annotator.project.safeguards import Safeguards
from annotator.project.salvaging import damage_in
from annotator.project.snapshot import BLOCK_SIZE, Snapshot
from tests.project.helpers import (
    LARGE_STATE,
    export_project,
    exported,
    fill_disk,
    free_disk,
    join,
    retype,
    split,
    texts,
)

THREE = "(S (X a) (X b))\n(S (X c) (X d))\n(S (X e) (X f))\n"


def paste(project, text, format="tokens"):
    added = Addition(project).add_text(string_entries(text, "pasted text", ReadOptions(format)))
    project.reload()
    return added


def add(project, *sources):
    addition = Addition(project)
    added = addition.add_files(addition.lacking(sources))
    project.reload()
    return added


def written(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


@pytest.fixture
def project(make_project):
    return make_project(THREE)


@pytest.fixture
def of_folder(tmp_path):
    written(tmp_path / "texts/1.mrg", THREE)
    import_files([tmp_path / "texts"], tmp_path / "texts.treebank")
    with Project(tmp_path / "texts.treebank") as project:
        yield project


def test_added_text_follows_with_fresh_ids_and_leaves_the_work_alone(project):
    split(project, 1, 1)
    retype(project, 3, "E")
    assert list(paste(project, "g h\ni j")) == [5, 6]
    assert texts(project) == ["a", "b", "c d", "E f", "g h", "i j"]
    assert [project.sentence(key).tree.id for key in project.ids()] == ["1", "4", "2", "3", "5", "6"]
    assert project.undo(3).tree.words[0].text == "e"
    assert project.sentence(split(project, 6, 1)).tree.id == "7"
    assert damage_in(project.path) is None


@pytest.mark.parametrize("first", [3, BLOCK_SIZE - 1, BLOCK_SIZE])
def test_the_search_index_has_every_added_sentence(make_project, first):
    project = make_project("(S (X a))\n" * first)
    paste(project, "b\n" * (BLOCK_SIZE + 2))
    with Snapshot(project.path) as snapshot:
        fresh = [snapshot.fresh_block(number, keep=False) for number in range(snapshot.block_count())]
        assert list(snapshot.blocks()) == fresh
        assert len(list(snapshot.records())) == first + BLOCK_SIZE + 2


def test_added_files_are_exported_as_they_came_and_keep_their_broken_sentences(project, tmp_path):
    content = "(S   (X g))\n(S (X h)\n(S (X i))\n"
    added = add(project, written(tmp_path / "more/corpus.mrg", content))
    assert (len(added), len(project.damage())) == (2, 1)
    paste(project, "(S (X k))", "penn")
    paste(project, "(S (X l))", "penn")
    (tmp_path / "out").mkdir()
    export_project(project, tmp_path / "out")
    assert {file.name: file.read_text().strip() for file in (tmp_path / "out").iterdir()} == {
        "corpus.mrg": THREE.strip(),
        "corpus 2.mrg": content.strip(),
        "pasted text.txt": "(S (X k))",
        "pasted text 2.txt": "(S (X l))",
    }


def test_what_cannot_be_added_changes_nothing(project, tmp_path):
    for source, reason in (
        (tmp_path / "corpus.mrg", "in the project already"),
        (project.path, "This is a project"),
        (written(tmp_path / "bad.mrg", "(S (X a)\n"), "no sentence to add"),
    ):
        with pytest.raises(ProjectError, match=reason):
            add(project, source)
    fill_disk(project)
    with pytest.raises(SaveError, match="Nothing was added"):
        paste(project, "many words\n" * 400)
    free_disk(project)
    assert exported(project, "penn") == THREE


def test_a_backup_follows_additions_and_removals(project):
    safeguards = Safeguards(project)
    safeguards.check()
    safeguards.wait()
    paste(project, "g h")
    remove(project, 1)
    safeguards.close()
    with Project(backups.backups(project.path)[0].path, read_only=True) as backup:
        assert texts(backup) == ["c d", "e f", "g h"] and removed_keys(backup) == [1]


def test_a_removed_sentence_comes_back_with_its_history_after_reopening(project):
    retype(project, 2, "C")
    project.set_status(2, Status.FLAGGED)
    remove(project, 2)
    assert exported(project, "tokens") == "a b\ne f\n" and project.counts()[Status.FLAGGED] == 0
    project.close()
    with Project(project.path) as again:
        bring_back(again, 2)
        assert texts(again) == ["a b", "C d", "e f"] and again.counts()[Status.FLAGGED] == 1
        again.undo(2)
        assert exported(again, "penn") == THREE and not removed_keys(again)


def test_removing_does_not_confuse_joining(project):
    remove(project, 2)
    join(project, 1)
    with pytest.raises(ProjectError, match="only sentence"):
        remove(project, 1)
    with pytest.raises(ProjectError, match="has not been removed"):
        bring_back(project, 3)
    bring_back(project, 2)
    project.undo(1)
    assert texts(project) == ["a b", "c d", "e f"]


def test_importing_again_keeps_what_was_pasted_and_removed(project, tmp_path):
    [key] = paste(project, "g h")
    retype(project, key, "G")
    retype(project, 2, "C")
    remove(project, 2)
    import_files([written(tmp_path / "corpus.mrg", "(S (X new))\n" + THREE)], tmp_path / "new.treebank")
    with Project(tmp_path / "new.treebank") as new:
        assert carry_over(project, new) == (1, 0)
        assert texts(new) == ["new", "a b", "e f", "G h"]
        assert [new.summary(key).text for key in removed_keys(new)] == ["C d"]


def test_files_that_come_into_an_imported_folder_are_noticed(of_folder, tmp_path):
    folder = tmp_path / "texts"
    for name, text in {
        "sub/2.mrg": "(S (X g))",
        "3.mrg": "(S (X h))",
        "empty.mrg": "",
        "README": "no",
    }.items():
        written(folder / name, text)
    (folder / "1.mrg").rename(folder / "one.mrg")
    unwanted, wanted = folders.new_files(of_folder)
    assert (unwanted.relative_name, wanted.relative_name) == ("3.mrg", "sub/2.mrg")
    folders.ignore(of_folder, [unwanted])
    add(of_folder, wanted)
    assert not folders.new_files(of_folder) and texts(of_folder)[-1] == "g"


def test_the_neighbours_of_a_single_file_are_not_new(project, tmp_path):
    written(tmp_path / "other.mrg", "(S (X g))")
    assert not folders.new_files(project)


@pytest.mark.parametrize("name", ["Fables.treebank", "elsewhere/deep/Fables.treebank"])
def test_a_renamed_project_keeps_its_work_sources_model_and_backups(of_folder, tmp_path, name):
    old, new = of_folder.path, tmp_path / name
    folders.note_folders(of_folder, [tmp_path / "texts"])
    retype(of_folder, 1, "A")
    model_path(old).write_text("learnt")
    safeguards = Safeguards(of_folder)
    safeguards.check()
    safeguards.wait()
    safeguards.close()
    of_folder.close()
    rename(old, tmp_path / "between.treebank")
    rename(tmp_path / "between.treebank", new)
    assert sorted(file.name for file in tmp_path.rglob("*.treebank*")) == [new.name, model_path(new).name]
    assert projects_of(tmp_path / "texts") == [new]
    assert [backup.project for backup in backups.backups()] == [new] and backups.backups(new)
    written(tmp_path / "texts/2.mrg", "(S (X g))")
    with Project(new) as project:
        assert texts(project)[0] == "A b" and project.sentence(1).can_undo
        assert [file.relative_name for file in folders.new_files(project)] == ["2.mrg"]


def test_renaming_overwrites_nothing_and_waits_for_unsaved_work(project, tmp_path):
    with pytest.raises(ProjectError, match="Another window"):
        rename(project.path, tmp_path / "free.treebank")
    fill_disk(project)
    retype(project, 1, "A", state=LARGE_STATE)
    with pytest.raises(SaveError, match="once saving works"):
        check_renamable(project)
    project.close()
    with pytest.raises(ProjectError, match="never overwritten"):
        rename(project.path, written(tmp_path / "taken.treebank", "precious"))
    assert (tmp_path / "taken.treebank").read_text() == "precious" and project.path.exists()


def test_a_copy_has_even_unsaved_work_and_goes_its_own_way(project, tmp_path):
    fill_disk(project)
    retype(project, 1, "A", state=LARGE_STATE)
    save_copy(project, tmp_path / "copy.treebank")
    retype(project, 2, "C")
    with Project(tmp_path / "copy.treebank") as copy:
        assert texts(copy) == ["A b", "c d", "e f"] and not model_path(copy.path).exists()


@pytest.mark.parametrize("name", ["", " ", "a/b", "what?", "NUL", "aux.1", ".hidden", "a\nb", "ä" * 101])
def test_names_that_some_system_refuses_are_refused(name, tmp_path):
    with pytest.raises(ProjectError):
        path_named(name, tmp_path)


def test_a_shared_project_refuses_what_the_server_would_not_learn_of(project, monkeypatch, tmp_path):
    monkeypatch.setattr(Project, "is_shared", True)
    for action in (
        lambda: Addition(project).add_text(read_string("g h")),
        lambda: remove(project, 1),
        lambda: check_renamable(project),
        lambda: save_copy(project, tmp_path / "copy.treebank"),
    ):
        with pytest.raises(ProjectError, match="shared project"):
            action()
