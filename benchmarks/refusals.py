"""Time and memory until `convert` has refused a small gzip file that unpacks to no corpus.

python -m benchmarks.refusals

One size is refused for how much it inflates. The other stays below that limit,
and meets those of the readers.
"""

import gzip
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.reading import MEASURED_COMMAND, peak_megabytes

MEGABYTES = (1000, 60)
INPUTS = [  # how the file begins, and what it repeats
    *(("", unit) for unit in ("\n", "\r", " ", " \n", "\0", "a", "(", "(\n", "<s>", "\xe4")),
    *(("(S (N a))\n", unit) for unit in ("\n", "# c\n", "( )\n", "x\n", "(S\n", "/*\n", "()" * 999 + "\n")),
    *(("#BOS 1\n", unit) for unit in ("\n", "#BOS 1\n", "%%\n", "#EOS 1\n")),
    *(("<corpus><body>", unit) for unit in ("\n", "<s>", "<s/>", "<!---->", "<", "<subcorpus/>", "<s ")),
    *(("<alpino_ds>", unit) for unit in ("\n", "<alpino_ds>", "<node>")),
    ("1\ta\ta\tX\tX\t_\t0\troot\t_\t_\n", "\n"),
    ("It rains, and it pours. " * 9, "\n"),
    ("a/DT b/NN\n" * 9, "\n"),
]


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input.gz")
        for megabytes in MEGABYTES:
            for start, unit in INPUTS:
                block = gzip.compress((unit * (10**6 // len(unit))).encode("latin-1"))
                path.write_bytes(gzip.compress(start.encode()) + block * megabytes)
                command = [sys.executable, "-c", MEASURED_COMMAND, "convert", path, "-o", f"{path}.export"]
                run = subprocess.run(command, capture_output=True, text=True, check=False)
                print(
                    f"{megabytes:>5} MB {start[:14]!r:>20} + {unit[:12]!r:<16}status {run.returncode},",
                    f"{float(run.stdout.split()[0]):.1f} s, {peak_megabytes(run.stdout):.0f} MB",
                    flush=True,
                )


if __name__ == "__main__":
    main()
