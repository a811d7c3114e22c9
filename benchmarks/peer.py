"""Parsing and training beside Apache OpenNLP on en-masc: whole processes on one core, one after the other.

python -m benchmarks.peer FOLDER [--opennlp-model FILE] [--rounds N]

Needs Debian's package `opennlp`. It is trained with its defaults, unless FILE exists. The input is the dev
part, each sentence once. If the encoder is on this machine, `combined` also runs with it, on every fourth.
"""

import os
import statistics
import sys
import tempfile
from pathlib import Path

from annotator.formats import read_string
from benchmarks.corpora import command_line, path_of, show, trees_of, words_of
from benchmarks.processes import as_lines, parse, run
from parsers import load_model
from parsers.evaluation.parseval import evaluate
from parsers.storage.pretrained import SWITCH
from parsers.trees import ROOT, Phrase
from parsers.trees.notation import escape_word
from parsers.trees.scheme import shipped_schemes

TAGGER_AND_MAXENT = """
import gc, sys
from annotator.formats import read
from parsers.progress import Progress
from parsers.labelling.tags.tagger import train_tagger
from parsers.training.corpus import Corpus
from parsers.training.recipes import best
gc.disable()
corpus, recipe = Corpus.of(read(sys.argv[1])), best(seed=1)
_, drafts = train_tagger(corpus.sentences, corpus.scheme, recipe.tagger, Progress())
recipe.parsers["maxent"](corpus.with_predicted_tags(drafts), corpus.scheme, Progress()).pack()
"""


def plain(tree, parent=ROOT):
    return " ".join(
        f"({node.label} {plain(tree, node.id) if isinstance(node, Phrase) else escape_word(node.text)})"
        for node in tree.children(parent)
        if tree.positions(node.id)
    )


def head_rule(category, rules):
    """OpenNLP has one direction for each category."""
    labels = [label for rule in rules for label in rule.split()[1:]]
    return f"{len(labels) + 2} {category} {int(rules[0].startswith('left'))} {' '.join(labels)}".strip()


def train_peer(trees, model):
    heads = shipped_schemes()["penn"].heads
    categories = sorted({"TOP", *(phrase.category for tree in trees for phrase in tree.phrases)})
    with tempfile.TemporaryDirectory() as name:
        data, rules = Path(name, "data"), Path(name, "rules")
        data.write_text("".join(f"(TOP {plain(tree)} )\n" for tree in trees), encoding="utf-8")
        lines = (f"{head_rule(each, heads.get(each, ['left']))}\n" for each in categories)
        rules.write_text("".join(lines), encoding="utf-8")
        options = "-lang", "en", "-encoding", "UTF-8", "-headRules", rules, "-data", data, "-model", model
        return run("opennlp", "ParserTrainer", *options, one_core=True)


def report(title, done, gold):
    brackets = done.output[done.output.index("(") : done.output.rindex(")") + 1]
    scores = evaluate(gold, read_string(brackets, "penn"))
    show(
        title,
        F1=scores.f1,
        tagging=scores.tagging,
        seconds=done.seconds,
        processor_seconds=done.processor_seconds,
        sentences_a_second=len(gold) / done.processor_seconds,
        ms_a_word=1000 * done.processor_seconds / sum(len(tree.words) for tree in gold),
    )


def main(options, model):
    if not model.exists():
        show(
            "training OpenNLP",
            seconds=train_peer(trees_of(options.folder, "en-masc", "train"), model).seconds,
        )
        ours = run(
            sys.executable,
            "-c",
            TAGGER_AND_MAXENT,
            path_of(options.folder, "en-masc", "train"),
            one_core=True,
        )
        show("training the tagger and the maxent parser", seconds=ours.seconds)
    dev = trees_of(options.folder, "en-masc", "dev")
    gold = list({tuple(words_of(tree)): tree for tree in dev}.values())[:: options.every]
    os.environ[SWITCH] = "off"
    text, ratios = as_lines(gold), {parser: [] for parser in options.parsers}
    for parser in options.parsers:
        parse(as_lines(dev[:20]), parser)  # compiles the kernels
    for _ in range(options.rounds):
        peer = run("opennlp", "Parser", model, text=text, one_core=True)
        report("OpenNLP", peer, gold)
        for parser in options.parsers:
            report(parser, ours := parse(text, parser), gold)
            ratios[parser].append(peer.processor_seconds / ours.processor_seconds)
    for parser, own in ratios.items():
        show(f"{parser}, times OpenNLP", median=statistics.median(own), least=min(own), most=max(own))
    del os.environ[SWITCH]
    if "combined" in options.parsers and load_model("en").has_encoder:
        report("combined, with the encoder", parse(as_lines(gold[::4]), "combined"), gold[::4])
    if "combined" in options.parsers and load_model("de").has_encoder:
        german = [tree for name in ("de-squoia", "de-pcc") for tree in trees_of(options.folder, name, "dev")]
        seconds = parse(as_lines(german), "combined", model="de").processor_seconds
        show("German, with the encoder", ms_a_word=1000 * seconds / sum(len(tree.words) for tree in german))


if __name__ == "__main__":
    arguments = command_line(__doc__)
    arguments.add_argument("--opennlp-model", type=Path)
    arguments.add_argument("--parsers", nargs="+", default=["maxent", "combined"])
    arguments.add_argument("--rounds", type=int, default=3)
    given = arguments.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        main(given, given.opennlp_model or Path(folder, "opennlp.bin"))
