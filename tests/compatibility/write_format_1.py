"""How the files in format_1 were written. It ran once, with release 0.1.0 (commit 2fd7b6b) on the path.

They stand for what users have stored, so they are never written again. A new format gets a script and a
folder of its own. All trees in them are model-labelled, from the sample sentences in resources/samples.
"""

import json
import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

from parsers.pretrained import Source
from parsers.training.whole import train

import parsers
from annotator import formats
from annotator.cli import main
from annotator.corpus.agreement.colleagues import Intake
from annotator.editing.draft import Constraint, Draft
from annotator.editing.links import set_secondary
from annotator.editing.words import correct_word, join_sentences, split_sentence
from annotator.gui.settings import Settings
from annotator.project import Project, Status
from parsers.resources import RESOURCES
from tests.compatibility import interface
from tests.parsers.toy_encoder import write_encoder

BROKEN = "#BOS 9\nWer\t--\tPWS\t--\tSB\t500\n#500\t--\tS\t--\t--\t501\n#501\t--\tS\t--\tOC\t500\n#EOS 9\n"


def annotator(*arguments):
    with suppress(SystemExit):  # the broken sentence makes some commands end with 1
        main(arguments)


def keep(data, name):
    Path(name).write_text(json.dumps(data, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


def write_project():
    formats.write(list(formats.read("parsed.export"))[:8], "corpus.export")
    annotator("change", "PP", "corpus.export", "--edge", "match=OP", "-o", "second.export")
    with Path("corpus.export").open("a", encoding="utf-8") as corpus:
        corpus.write(BROKEN)
    annotator("convert", "corpus.export", "-o", "corpus.treebank")
    with Project("corpus.treebank") as project:
        project.rename_annotator("first")
        Intake(project, Path("second.export"), "second").run()
        project.reload()
        project.set_setting("model", "de")
        project.set_setting("liberties", {"crossing_branches": True})
        for text in ("Weinlese", "Apfelernte"):
            tree = correct_word(project.sentence(1).tree, 2, text)
            draft = Draft(
                tree, frozenset([tree.phrases[0].id]), required=(Constraint("NP", frozenset([1, 2])),)
            )
            project.save(1, tree, draft.state(), "correct")
        project.undo(1)
        project.set_status(1, Status.DONE)
        tree = project.sentence(3).tree
        project.save(3, set_secondary(tree, 2, tree.phrases[0].id, "HD"), action="link")
        project.set_status(3, Status.FLAGGED)
        tree = project.sentence(5).tree
        project.split(5, *split_sentence(tree, tree.words[6].id))
        project.join(7, join_sentences(project.sentence(7).tree, project.sentence(8).tree))
    annotator("reconcile", "corpus.treebank", "--sentence", "2", "--take", "B")
    annotator(
        "change", "ADJA < /^(ganzen|frisches)$/ ", "corpus.treebank", "--relabel", "match=ADJD", "--apply"
    )
    annotator("convert", "corpus.treebank", "-o", "exported.export")
    with Project("corpus.treebank", read_only=True) as project:
        sentences = map(project.sentence, project.ids())
        keep([[each.key, str(each.tree), each.status, each.state] for each in sentences], "sentences.json")


def write_models():
    trees = list(formats.read("parsed.export"))
    parsers.train_model(trees, "paper").save("paper.model")
    write_encoder(Path("encoder"))
    train(trees, "best", 1, "", None, 1, 3000, Source("encoder", "", 2)).save("best.model")
    words, answers = [word.text for word in trees[1].words], {}
    for recipe, more in (("paper", []), ("best", ["network"])):
        model = parsers.load_model(f"{recipe}.model")
        names = ["combined", "maxent", "bigram", "best-first", "chunker", *more]
        answers[recipe] = {
            "words": words,
            "tags": model.tag(words),
            "fill": str(model.fill(words, range(4, 8))[0].tree),
            "parses": {name: str(model.parse(words, parser=name)[0].tree) for name in names},
        }
    keep(answers, "answers.json")


def write_settings():
    settings = Settings(Path("settings.json"))
    values = {"theme": "dark", "recent": ["corpus.treebank"], "keys": {"undo": ["F2"]}, "model": "de"}
    switches = dict.fromkeys(["sentence_list", "side_panel", "context", "details", "offer_encoder"], False)
    for name, value in (values | switches).items():
        settings[name] = value


def write_interface():
    for name, listed in (("commands", interface.commands()), ("functions", interface.functions())):
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in listed.items())
        Path(f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    target = Path(__file__).resolve().with_name("format_1")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["ANNOTATOR_ENCODER"] = "off"
        annotator(
            "parse", str(RESOURCES / "samples" / "de.txt"), "-m", "de", "-j", "1", "-o", "parsed.export"
        )
        del os.environ["ANNOTATOR_ENCODER"]
        for step in (write_interface, write_settings, write_project, write_models):
            step()
        shutil.copytree(
            folder, target, dirs_exist_ok=True, ignore=shutil.ignore_patterns("second.*", "*-lock")
        )
