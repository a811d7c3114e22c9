import json
import tracemalloc
import zipfile
from pathlib import Path

import pytest

from parsers import load_model, train_model
from parsers.errors import InputError, ModelError
from parsers.loglinear.spelling import spelling
from parsers.resources import RESOURCES
from parsers.storage.archive import FORMAT, Archive
from parsers.storage.catalog import (
    FULL_PARSERS,
    PARSERS,
    bundled_models,
    choose_model,
    full_parsers,
    model_scheme,
)
from parsers.trees import Tree
from tests.parsers.test_parsers import SENTENCES
from tests.parsers.toy import brackets, toy_trees, tree, words_of

WORDS = SENTENCES["best"].split()
FIXTURES = Path(__file__).parent / "fixtures"


@pytest.fixture
def saved(models, tmp_path):
    models("best").save(tmp_path / "toy.model")
    return tmp_path / "toy.model"


@pytest.mark.parametrize("recipe", ["best", "paper"])
def test_a_saved_model_answers_the_same(models, recipe, tmp_path):
    models(recipe).save(tmp_path / "ä b.model")
    loaded = load_model(tmp_path / "ä b.model")
    assert loaded.fill(WORDS, range(6), n_best=3) == models(recipe).fill(WORDS, range(6), n_best=3)
    for parser in PARSERS:
        assert loaded.parse(WORDS, parser=parser, n_best=3) == models(recipe).parse(
            WORDS, parser=parser, n_best=3
        )


def test_the_same_data_and_seed_give_the_same_file(tmp_path):
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        train_model(toy_trees(10), seed=seed).save(tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes() != (tmp_path / "c").read_bytes()


@pytest.mark.parametrize("file", ["version-1-best.model", "version-1-paper.model"])
def test_models_of_every_released_format_still_work(file):
    """These files must never be made anew: each stands for the models that users have stored."""
    gold = tree(
        "(ROOT (CL (NG (det la) (AG (adv tre) (adj bela)) (noun miko)) "
        "(verb vidas) (NG (det la) (noun rano))) (mark .))"
    )
    model = load_model(FIXTURES / file)
    for parser in ("combined", *FULL_PARSERS):
        assert brackets(model.parse(words_of(gold), parser=parser)[0].tree) == brackets(gold)
    assert (
        str(model.fill(words_of(gold), range(4))[0].tree)
        == "(NG (det-d 0=la) (AG-mod (adv-mod 1=tre) (adj-hd 2=bela)) (noun-hd 3=miko))"
    )


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        entries = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(entries["manifest.json"])
    change(manifest, entries)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in (entries | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, content)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda path: path.write_text("(S (NN x))"), "not a model"),
        (lambda path: path.write_bytes(b""), "not a model"),
        (lambda path: path.write_bytes(path.read_bytes()[:5000]), "cut short"),
        (
            lambda path: path.write_bytes(path.read_bytes()[:200] + b"x" * 9 + path.read_bytes()[209:]),
            "damaged",
        ),
        (lambda path: rewritten(path, lambda manifest, _: manifest.update(version=99)), "Update the program"),
        (lambda path: rewritten(path, lambda manifest, _: manifest.update(format="other")), "not a model"),
        (lambda path: rewritten(path, lambda manifest, _: manifest.pop("scheme")), "damaged"),
        (lambda path: rewritten(path, lambda _, entries: entries.pop("parts/tagger/lexicon")), "damaged"),
    ],
)
def test_a_bad_file_is_named_and_left_alone(saved, damage, cause):
    damage(saved)
    before = saved.read_bytes()
    with pytest.raises(ModelError, match=cause) as error:
        load_model(saved).parse(WORDS)
    assert saved.name in str(error.value)
    assert saved.read_bytes() == before


def inflating(path, name, megabytes, method=zipfile.ZIP_DEFLATED, declared=None, references=1):
    """A model file whose entry of that name is a long run of spaces."""
    array = {"$array": name, "type": "|u1", "shape": [declared or megabytes << 20]}
    parts = {str(number): array for number in range(references)}
    with zipfile.ZipFile(path, "w", method, compresslevel=1) as archive:
        with archive.open(name, "w") as stream:
            for _ in range(megabytes):
                stream.write(b" " * (1 << 20))
        if declared:
            archive.getinfo(name).file_size = declared
        if name != "manifest.json":
            archive.writestr("manifest.json", json.dumps({"format": FORMAT, "version": 1, "parts": parts}))


@pytest.mark.parametrize(
    ("made", "cause"),
    [
        ({"name": "manifest.json", "megabytes": 30}, "would unpack to 31 MB"),
        ({"name": "weights", "megabytes": 70}, "would unpack to 73 MB"),
        ({"name": "weights", "megabytes": 10, "references": 100}, "would unpack to 1,049 MB"),
        ({"name": "weights", "megabytes": 30, "declared": 100}, "damaged"),
        ({"name": "manifest.json", "megabytes": 30, "declared": 100}, "damaged"),
        ({"name": "manifest.json", "megabytes": 8, "declared": 100, "method": zipfile.ZIP_BZIP2}, "damaged"),
    ],
)
def test_a_file_that_inflates_is_refused_before_it_takes_memory(tmp_path, made, cause):
    inflating(tmp_path / "large.model", **made)
    tracemalloc.start()
    try:
        with pytest.raises(ModelError, match=cause):
            archive = Archive(tmp_path / "large.model")
            with archive.guard():
                archive.resolve(archive.manifest["parts"])
        assert tracemalloc.get_traced_memory()[1] < 4 << 20
    finally:
        tracemalloc.stop()


def test_missing_files_and_folders(models, tmp_path):
    with pytest.raises(ModelError, match="de, en"):
        load_model("fr")
    with pytest.raises(ModelError, match="cannot be written"):
        models("best").save(tmp_path / "nowhere" / "toy.model")


def test_what_cannot_be_trained():
    with pytest.raises(ModelError, match="nothing to learn"):
        train_model([Tree.from_words(["a", "b"], ["x", "y"])])
    with pytest.raises(ModelError, match="nothing to learn"):
        train_model([])
    with pytest.raises(InputError, match="recipe"):
        train_model(toy_trees(1), "fastest")


def test_the_catalog(saved):
    assert (model_scheme("de").name, model_scheme(saved).name) == ("negra", "derived")
    assert full_parsers("en") == [*FULL_PARSERS, "network"]
    for name in bundled_models():
        assert choose_model([Tree.from_words(SENTENCES[name].split())]) == name
        assert load_model(name).about["credit"]
    assert choose_model([tree("(NP (ART x) (ADJA y))")]) == "de"
    assert choose_model(toy_trees(3)) is choose_model([Tree.from_words(WORDS)]) is choose_model([]) is None


def test_each_bundled_model_stays_within_50_megabytes():
    assert max(file.stat().st_size for file in (RESOURCES / "models").glob("*.model")) < 50_000_000


def test_models_see_no_address_and_no_telephone_number():
    assert spelling("ann@example.org") == spelling("bo@example.com")
    assert spelling("555-0142") == spelling("555-0199")
