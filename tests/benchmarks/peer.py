"""`annotator parse` beside Apache OpenNLP on en-masc: whole processes, one after the other.

python -m tests.benchmarks.peer FOLDER OPENNLP_MODEL

Needs Debian's package `opennlp`. If OPENNLP_MODEL does not exist, it is trained first, with its defaults.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from annotator.formats import read_string
from parsers.evaluation.parseval import evaluate
from parsers.trees import ROOT, Phrase
from parsers.trees.notation import escape_word
from parsers.trees.scheme import shipped_schemes
from tests.benchmarks.corpora import command_line, show, trees_of, words_of


def run(*command, text=""):
    start = time.perf_counter()
    done = subprocess.run(
        list(map(str, command)), input=text, capture_output=True, encoding="utf-8", check=True
    )
    return done.stdout, time.perf_counter() - start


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
    categories = {"TOP", *(phrase.category for tree in trees for phrase in tree.phrases)}
    with tempfile.TemporaryDirectory() as name:
        data, rules = Path(name, "data"), Path(name, "rules")
        data.write_text("".join(f"(TOP {plain(tree)} )\n" for tree in trees), encoding="utf-8")
        rules.write_text(
            "".join(f"{head_rule(each, heads.get(each, ['left']))}\n" for each in sorted(categories))
        )
        command = "opennlp", "ParserTrainer", "-lang", "en", "-encoding", "UTF-8"
        show(
            "OpenNLP training", seconds=run(*command, "-headRules", rules, "-data", data, "-model", model)[1]
        )


if __name__ == "__main__":
    arguments = command_line(__doc__)
    arguments.add_argument("opennlp_model", type=Path)
    arguments.add_argument("--parsers", nargs="+", default=["maxent", "combined"])
    options = arguments.parse_args()
    if not options.opennlp_model.exists():
        train_peer(trees_of(options.folder, "en-masc", "train")[:: options.every], options.opennlp_model)
    dev = trees_of(options.folder, "en-masc", "dev")[:: options.every]
    text = "".join(" ".join(map(escape_word, words_of(tree))) + "\n" for tree in dev)
    ours = (
        sys.executable,
        "-m",
        "annotator",
        "parse",
        "-",
        "--from",
        "tokens",
        "--to",
        "penn",
        "-m",
        "en",
        "--jobs",
        1,
    )
    commands = {"OpenNLP": ("opennlp", "Parser", options.opennlp_model)}
    for parser in options.parsers:
        commands[parser] = (*ours, "--parser", parser)
        run(*commands[parser], text="Compile the kernels first\n")
    for title, command in commands.items():
        output, seconds = run(*command, text=text)
        scores = evaluate(dev, read_string(output[output.index("(") : output.rindex(")") + 1], "penn"))
        show(
            title,
            F1=scores.f1,
            tagging=scores.tagging,
            seconds=seconds,
            sentences_a_second=len(dev) / seconds,
        )
