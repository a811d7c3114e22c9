"""Table 4 of Caraballo and Charniak (1998): the work to find 95% of a sentence's probability mass.

python -m benchmarks.merit FOLDER

As in the paper's section 7, the grammar is read off the treebank as it stands, and the input is tags.
"""

import time
from collections import Counter

from benchmarks.corpora import command_line, show, trees_of, words_of
from parsers import load_model
from parsers.models.best_first.merit import FIGURES
from parsers.models.best_first.parser import Parse
from parsers.progress import Progress
from parsers.training import recipes
from parsers.training.corpus import Corpus
from parsers.trees import Tree

MASS = 0.95
ROOM = 1 << 21

if __name__ == "__main__":
    arguments = command_line(__doc__)
    arguments.add_argument("--longest", type=int, default=12, help="words; the shortest sentences have 3")
    arguments.add_argument("--sentences", type=int, default=200)
    options = arguments.parse_args()
    model = load_model("en")
    examples = Corpus(trees_of(options.folder, "en-masc", "train"), model.scheme).examples
    parser = recipes.paper(1).parsers["best-first"](examples, model.scheme, Progress())
    dev = [
        tree for tree in trees_of(options.folder, "en-masc", "dev") if 3 <= len(tree.words) <= options.longest
    ]
    totals, parsed = {figure: Counter() for figure in FIGURES}, 0
    for tree in dev[:: max(len(dev) // options.sentences, 1)][: options.sentences]:
        task = model.make_problem(Tree.from_words(words_of(tree), [word.tag for word in tree.words])).task
        everything = Parse(parser.grammar, task, parser.settings, ROOM).run() if len(task) else None
        if not everything or not everything.inside:
            continue
        for figure, total in totals.items():
            parse = Parse(parser.grammar, task, parser.settings._replace(figure=figure), ROOM)
            start = time.process_time()
            work = parse.run(enough=MASS * everything.inside)
            total.update(
                edges=work.edges, popped=work.popped, all_edges=everything.edges, all_popped=everything.popped
            )
            total["seconds"] += (time.process_time() - start) * (parsed > 0)  # the first may compile
        parsed += 1
    print(f"{parsed} sentences of 3 to {options.longest} words")
    for figure, total in totals.items():
        shares = {f"%_{name}": 100 * total[name] / total[f"all_{name}"] for name in ("edges", "popped")}
        show(figure, **shares, seconds=total["seconds"])
