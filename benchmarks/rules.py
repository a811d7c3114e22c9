"""The shipped rules: their matches in the train parts, how soon they are known, and what they do to parses.

The time runs from a new tree in the editor until its violations are there, for dev sentences of 40 words or
more. Parses are those of `combined` on dev, in the model's order and in the order that the rules give them.
"""

import queue
import tempfile
import time
from collections import Counter
from pathlib import Path
from statistics import median

from annotator.corpus.checking.rules import rule_counts
from annotator.corpus.sources import InMemoryCorpus
from annotator.editing.editor import Editor
from annotator.project import Project, create_project
from annotator.schemes.toml_text import shipped
from annotator.workers.model_calls import PARSES
from annotator.workspace import violations
from benchmarks.corpora import MODELS, command_line, show, trees_of, words_of
from parsers import load_model
from parsers.evaluation import parseval

LONG, MOST_TIMED = 40, 100


def count(folder, corpus, model):
    rules = shipped()[model.scheme.name].rules
    train = InMemoryCorpus(trees_of(folder, corpus, "train"))
    (counts,) = rule_counts(rules, model.scheme, train)
    assert not counts.skipped
    for rule in rules:
        show(f"{corpus} train, {rule.message}", matches=counts.matches[rule], sentences=len(train))


def time_marks(corpus, editor, checker, answers):
    times = []
    keys = [key for key in editor.project.ids() if len(editor.project.sentence(key).tree.words) >= LONG]
    for key in keys[: MOST_TIMED + 1]:
        editor.show(key)
        start = time.perf_counter()
        checker.refresh()
        for _ in ("the rules are asked", "their answer is taken"):
            answers.get()()
        times.append(1000 * (time.perf_counter() - start))
    times = sorted(times[1:])  # the first starts the process
    show(f"{corpus}, ms until violations are known", median=median(times), slowest=times[-1], of=len(times))


def errors(gold, parses):
    """Wrong and missing phrases, wrong tags and wrong edge labels."""
    total = sum(map(parseval.count, gold, parses), Counter())
    decisions = total["gold"] + total["test"] + total["words"] + total["edges"]
    return decisions - 2 * total["both"] - total["tags"] - total["right_edges"]


def compare_orders(corpus, gold, model, checker):
    lists = [model.parse(words_of(tree), n_best=PARSES) for tree in gold]
    times, ordered = [], []
    for parses in lists:
        start = time.perf_counter()
        ordered.append(checker.at_once(parses))
        times.append(1000 * (time.perf_counter() - start))
    before, after = ([parses[0].tree for parses in each] for each in (lists, ordered))
    show(
        f"{corpus} dev, first parses",
        sentences=len(gold),
        changed=sum(one != other for one, other in zip(before, after, strict=True)),
        f1_without_rules=parseval.evaluate(gold, before).f1,
        f1_with_rules=parseval.evaluate(gold, after).f1,
        errors_without=errors(gold, before),
        errors_with=errors(gold, after),
        median_ms_to_order=median(times),
    )


if __name__ == "__main__":
    arguments = command_line(__doc__, list(MODELS))
    arguments.add_argument("--no-counts", action="store_true", help="leave out the train parts")
    options = arguments.parse_args()
    violations.WAIT_SECONDS = 60  # so that a busy machine does not change the order
    for corpus in options.corpora:
        model, dev = load_model(options.model or MODELS[corpus]), trees_of(options.folder, corpus, "dev")
        if not options.no_counts:
            count(options.folder, corpus, model)
        with tempfile.TemporaryDirectory() as folder:
            create_project(dev, Path(folder) / "dev.treebank")
            with Project(Path(folder) / "dev.treebank") as project:
                editor, answers = Editor(project, model.scheme), queue.SimpleQueue()
                editor.project_scheme = shipped()[model.scheme.name]
                checker = violations.Violations(editor, answers.put, lambda: None, print)
                time_marks(corpus, editor, checker, answers)
                compare_orders(
                    corpus,
                    [tree for tree in dev[:: options.every] if 0 < len(tree.words) <= 100],
                    model,
                    checker,
                )
                checker.close()
