"""Every figure of docs/benchmarks.md, one benchmark after the other: python -m benchmarks FOLDER

It takes over two hours, and needs Linux, a display (xvfb-run will do) and Debian's packages `opennlp` and
`postgresql`, and `annotator download de en` before. Name some benchmarks after FOLDER to run only those.
"""

import argparse
import os
import subprocess
import sys

EFFORT = ["effort --corpora de-squoia", "effort --corpora en-masc --every 4", "filling"]
RUNS = [
    *EFFORT,
    "actions --corpora de-squoia --every 3",
    "actions --corpora en-masc --every 20",
    "parsing --corpora de-squoia de-pcc",
    "parsing --corpora en-masc --every 4",
    "parsing --lists --every 2 --parsers maxent bigram best-first",
    "confidence --every 2",
    "empties --every 4",
    "papers --every 2",
    "estimators --corpora de-squoia",
    "merit --sentences 100",
    "adapting --every 10",
    "learning_curve",
    "sentence_order --corpora de-pcc",
    "sentence_order --corpora en-craft --every 10",
    "planted",
    "rules --corpora de-squoia de-pcc",
    "rules --corpora en-masc en-craft --every 10",
    "searching",
    "peer",
    "corrections",
    "budget",
    "scaling",
    "window --first-start",
    "reading",
    "tokenizing",
    "large_project",
    "large_project --sizes 500000 5000000 --longest 6",
    "kills",
    "team",
    "refusals",
]
WITH_ENCODERS = [*EFFORT, "parsing --parsers network combined", "window"]

if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("folder")
    arguments.add_argument("names", nargs="*")
    options, runs = arguments.parse_args(), [line.split() for line in (*RUNS, *WITH_ENCODERS)]
    if unknown := set(options.names) - {name for name, *_ in runs}:
        arguments.error(f"There is no benchmark {min(unknown)}.")
    failed = []
    for number, (name, *flags) in enumerate(runs):
        if name in options.names or not options.names:
            switch = os.environ["ANNOTATOR_ENCODER"] = "off" if number < len(RUNS) else "on"
            print("\n#", name, *flags, f"(encoders {switch})", flush=True)
            command = [sys.executable, "-m", f"benchmarks.{name}", options.folder, *flags]
            failed += [name] * (subprocess.run(command, check=False).returncode != 0)
    sys.exit(f"These failed: {', '.join(failed)}." if failed else 0)
