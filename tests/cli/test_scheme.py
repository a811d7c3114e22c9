"""`annotator scheme`, and what `check` and `convert` make of a scheme."""

import json
import tomllib
from pathlib import Path

import pytest

from annotator.formats import read
from annotator.project import Project
from annotator.workspace.conventions import Conventions
from parsers.storage.catalog import model_scheme

FRENCH = """\
(SENT (NP-SUJ (DET Le) (NC chat)) (VN (V dort)) (PONCT .))
(SENT (NP-SUJ (DET La) (NC pluie)) (VN (V tombe)) (PP-MOD (P sur) (NP (DET le) (NC toit))) (PONCT .))
(SENT (NP-SUJ (DTE Un) (NC chien)) (PONCT .))
"""
TAGS = "DET\tdéterminant\nNC\tnom commun\nV\tverbe\nP\tpréposition\nPONCT\tponctuation\n"


@pytest.fixture
def french(run):
    Path("fr.mrg").write_text(FRENCH)
    Path("tags.tsv").write_text(TAGS, encoding="utf-8")
    assert run("convert", "fr.mrg", "-o", "fr.treebank")[0] == 0
    return "fr.treebank"


def scheme_of(run, file):
    status, out, _ = run("scheme", file)
    assert status == 0
    return tomllib.loads(out)


def findings(run, *arguments):
    status, out, err = run("check", *arguments, "--no-model", "--json")
    assert status == 0
    return [(row["sentence"], row["text"]) for row in json.loads(out)], err


def rules(*queries):
    text = "".join(
        f"[[rules]]\nquery = '{query}'\nmessage = 'No {n}.'\n" for n, query in enumerate(queries, 1)
    )
    Path("rules.toml").write_text(text)
    return "rules.toml"


def test_the_scheme_in_force_is_shipped_derived_or_own(run, french):
    Path("en.txt").write_text("The dog and the cat are in the house.")
    assert scheme_of(run, "en.txt")["name"] == scheme_of(run, "penn")["name"] == "penn"
    derived = scheme_of(run, french)
    assert derived == scheme_of(run, "fr.mrg")
    assert (derived["name"], derived["punctuation"], list(derived["edges"])) == (
        "derived",
        ["PONCT"],
        ["MOD", "SUJ"],
    )
    assert run("scheme", french, "-o", "fr.toml")[0] == 0
    Path("fr.toml").write_text(Path("fr.toml").read_text().replace('DTE = ""\n', ""))
    status, _, err = run("scheme", french, "--set", "fr.toml")
    assert status == 0 and "lacks tags of the trees: DTE" in err
    assert scheme_of(run, french) == tomllib.loads(Path("fr.toml").read_text())


def test_a_slip_is_found_with_a_scheme_and_without(run, french):
    assert findings(run, french)[0] == [("3", "rare tag DTE on “Un”; is it DET?")]
    run("scheme", french, "--set", "tags.tsv", "--closed")
    assert findings(run, french)[0] == [("3", "unknown tag DTE on “Un”; is it DET?")]
    assert scheme_of(run, french)["punctuation"] == ["PONCT"]  # what the list does not say is derived


def test_a_faulty_scheme_changes_nothing(run, french):
    before = scheme_of(run, french)
    Path("bad.toml").write_text("[tags]\nA = 1")
    for source, cause in (
        ("bad.toml", "tag A must be a text"),
        ("fr.mrg", "has no scheme"),
        ("no.toml", "No such"),
    ):
        status, _, err = run("scheme", french, "--set", source)
        assert status == 1 and source in err and cause in err
    assert run("scheme", "fr.mrg", "--set", "tags.tsv")[0] == 1
    assert run("scheme", french, "-o", "fr.mrg")[0] != 0
    assert scheme_of(run, french) == before and Path("fr.mrg").read_text() == FRENCH


def test_each_match_of_a_rule_is_a_finding_and_bad_rules_are_skipped(run, french):
    Path("long.mrg").write_text(FRENCH + f"(SENT (VN (V {'a' * 60}h)))")
    file = rules("NP < (", "/^(a|aa)+$/", "SENT !< VN", "NP < DET")
    found, err = findings(run, "long.mrg", "--scheme", file)
    assert [each for each in found if "No 3" in each[1]] == [("3", "No 3. See the SENT “Un chien .”.")]
    assert sum("No 4" in text for _, text in found) == 3
    assert "Rule 1 (“No 1.”, NP < () is skipped. Its query is faulty" in err
    assert "Rule 2" in err and "takes too long" in err


def test_a_clause_without_a_head_is_found_by_the_shipped_rules(run):
    Path("de.mrg").write_text("(S (PPER-SB Er) (VVFIN-MO lacht))\n(S (PPER-SB Sie) (VVFIN-HD geht))")
    ((sentence, text),) = findings(run, "de.mrg")[0]
    assert sentence == "1" and text.startswith("A clause needs a head")


def test_a_shipped_scheme_and_its_model_still_fit_after_a_renaming(run):
    Path("de.mrg").write_text("(NP (ART-NK der) (NN-NK Hund))")
    Path("tags.tsv").write_text("\n".join(scheme_of(run, "negra")["tags"]))
    run("convert", "de.mrg", "-o", "de.treebank")
    run("scheme", "de.treebank", "--set", "tags.tsv", "--rename", "NN", "NOMEN")
    assert scheme_of(run, "de.treebank")["heads"]["NP"][0] == "left NOMEN"
    with Project("de.treebank") as project:
        assert Conventions(project).fitting_model() == "de"


def test_a_hyphen_joins_function_tags_but_not_the_labels_of_a_scheme_that_labels_every_edge(run):
    rows = ["a D -- OBJ 500", "b E -- A-OBJ 500", "c F -- DE-OBJ 500", "#500 X -- -- 0"]
    Path("fr.export").write_text("\n".join(["#BOS 1", *rows, "#EOS 1"]))
    run("convert", "fr.export", "-o", "edges.treebank")
    for old, new in (("OBJ", "O"), ("DE-OBJ", "DE")):
        assert run("scheme", "edges.treebank", "--rename", old, new)[0] == 0
    with Project("edges.treebank") as project:
        assert [word.edge for word in project.sentence(1).tree.words] == ["O", "A-OBJ", "DE"]


@pytest.mark.parametrize("output", ["out.export", "out.xml"])
def test_exports_carry_the_scheme(run, french, output):
    run("scheme", french, "--set", "tags.tsv")
    assert run("convert", french, "-o", output)[0] == 0
    assert len(list(read(output))) == 3
    run("convert", "fr.mrg", "-o", "other.treebank")
    assert run("scheme", "other.treebank", "--set", output)[0] == 0
    assert scheme_of(run, "other.treebank")["tags"] == scheme_of(run, french)["tags"] | {"DTE": ""}
    assert scheme_of(run, output)["tags"]["P"] == "préposition"
    assert "préposition" in run("convert", french, "--to", "negra")[1]


def test_a_copy_and_a_model_of_a_project_have_its_scheme(run, french):
    Path("own.toml").write_text('name = "ftb"\n[tags]\nV = "verbe"\n[heads]\nNP = ["right NC"]')
    run("scheme", french, "--set", "own.toml")
    assert run("convert", french, "-o", "copy.treebank")[0] == 0
    assert scheme_of(run, "copy.treebank") == scheme_of(run, french)
    assert run("train", french, "-o", "fr.model", "--held-out", "0")[0] == 0
    scheme = model_scheme("fr.model")
    assert (scheme.name, scheme.heads["NP"], scheme.tags["V"]) == ("ftb", ["right NC"], "verbe")


def test_renaming_and_merging_are_one_step_each(run, french):
    def trees():
        with Project(french) as project:
            return "\n".join(map(str, project.trees()))

    run("scheme", french, "--set", "tags.tsv", "--add", rules("NP !< NC"))
    scheme, before = scheme_of(run, french), trees()
    assert "in 3 trees" in run("scheme", french, "--rename", "NC", "N")[2]
    assert "merge the tag DTE into DET" in run("scheme", french, "--rename", "DTE", "DET")[2]
    renamed = scheme_of(run, french)
    assert trees() == before.replace("(NC ", "(N ").replace("DTE", "DET")
    assert (renamed["tags"]["N"], renamed["rules"][0]["query"]) == ("nom commun", "NP !< N")
    run("undo", french)
    run("undo", french)
    assert (scheme_of(run, french), trees()) == (scheme, before)
    run("undo", french, "--redo")
    assert scheme_of(run, french)["tags"] == renamed["tags"]
    assert (
        run("scheme", french, "--rename", "XYZ", "N")[0]
        == run("scheme", french, "--rename", "N", "A B")[0]
        == 1
    )
