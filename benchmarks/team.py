"""50 annotators who save once a second in a project of 100,000 sentences, while the server is killed twice.

python -m benchmarks.team FOLDER      (with en-masc/train.mrg; Linux; PostgreSQL's programs)

It starts a server of its own. Each annotator is a process with a login and a data folder, and uses
`open_project`. The server and all annotators share this computer's cores and disk.
"""

import multiprocessing
import os
import signal
import statistics
import subprocess
import tempfile
import time
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path

import psycopg

from annotator import open_project
from annotator.project import create_project
from annotator.project.codec import decode_tree
from annotator.team import Address, Role, Team, back_up, create_team
from benchmarks.corpora import command_line, show, trees_of

SERVER = Path(__file__).parent.parent / "scripts" / "local-server"
PASSWORD = "benchmark"
DOWNTIME = 2  # seconds between a kill and the restart
RECONNECTING = 5  # seconds after a restart, in which all annotators log in again at once
EDITS_A_SENTENCE = 5


def server(command, folder):
    return subprocess.run(
        [SERVER, command, folder], check=True, stdout=subprocess.PIPE, text=True
    ).stdout.strip()


def kill(folder):
    """All the server's processes at once, so that none can tidy up."""
    main = int((folder / "data" / "postmaster.pid").read_text().split()[0])
    os.kill(main, signal.SIGSTOP)
    children = Path(f"/proc/{main}/task/{main}/children").read_text().split()
    for process in (main, *map(int, children)):
        with suppress(ProcessLookupError):
            os.kill(process, signal.SIGKILL)
    time.sleep(DOWNTIME)
    (folder / "data" / "postmaster.pid").unlink()  # where nothing reaps the dead, it would seem to be alive


def first_sentence(url, home):
    """The open project, and the seconds to its first sentence on a computer that has never had it."""
    os.environ["XDG_DATA_HOME"] = str(home)
    start = time.perf_counter()
    project = open_project(url)
    project.sentence(project.ids()[0])
    return project, time.perf_counter() - start


def confirmation(synchronizer, deadline):
    while time.time() < deadline:
        if synchronizer.wait(lambda: not synchronizer.unsent, timeout=deadline - time.time()):
            return time.time()
        time.sleep(0.1)  # it is offline
    return None


def annotate(url, home, name, offset, seconds, turn, start, results):
    with turn:
        project, connecting = first_sentence(url, home)
        project.synchronize()
    edits, keys, synchronizer = [], project.ids(), project.synchronizer
    start.wait()
    zero = time.time() + offset
    for number in range(seconds):
        time.sleep(max(zero + number - time.time(), 0))
        key = keys[number // EDITS_A_SENTENCE]
        tree = replace(project.sentence(key).tree, comments=(f"{name} {number}",))
        called = time.time()
        project.save(key, tree)
        saved = time.time()
        edits.append((called, saved, confirmation(synchronizer, saved + 0.9)))
    project.close()
    results.put((connecting, edits))


def percentiles(title, seconds, **more):
    cuts = statistics.quantiles([1000 * each for each in seconds], n=100, method="inclusive")
    show(title, median_ms=cuts[49], p95_ms=cuts[94], worst_ms=1000 * max(seconds), **more)


def prepare(address, folder, options):
    trees = islice(cycle(trees_of(options.folder, "en-masc", "train")), options.sentences)
    create_project(
        (replace(tree, id=str(n), source=None) for n, tree in enumerate(trees, 1)), folder / "source"
    )
    trees_of.cache_clear()
    start = time.perf_counter()
    create_team(address, folder / "source")
    created = time.perf_counter()
    names = [f"annotator{number}" for number in range(1, options.annotators + 1)]
    with Team(address) as team:
        for name in names:
            team.add(name, Role.ANNOTATOR, PASSWORD)
        added = time.perf_counter()
        team.assign(names, overlap=2)
    show("setting up", create_s=created - start, assign_s=time.perf_counter() - added)
    with psycopg.connect(str(address), password=address.secrets["password"]) as connection:
        connection.execute("CHECKPOINT")  # or the first restart would replay the whole import
    return names


def run(address, folder, names, seconds):
    """Returns each annotator's results, and when the server was down."""
    context = multiprocessing.get_context("fork")
    turn, start, results = context.Lock(), context.Barrier(len(names) + 1), context.Queue()
    processes = []
    for number, name in enumerate(names):
        url = str(address).replace("manager@", f"{name}:{PASSWORD}@")
        arguments = url, folder / name, name, number / len(names), seconds, turn, start, results
        processes.append(context.Process(target=annotate, args=arguments, daemon=True))
        processes[-1].start()
    start.wait(timeout=600)
    zero, outages = time.time(), []
    for share in (0.3, 0.65):
        time.sleep(max(zero + share * seconds - time.time(), 0))
        killed = time.time()
        kill(folder / "server")
        server("start", folder / "server")
        outages.append((killed, time.time()))
    found = [results.get(timeout=seconds + 60) for _ in processes]
    for process in processes:
        process.join()
    return found, outages


def report(url, names, seconds, found, outages):
    percentiles("connecting to the first sentence, as an annotator", [connecting for connecting, _ in found])
    edits = [edit for _, own in found for edit in own]
    percentiles("saving on the local disk", [saved - called for called, saved, _ in edits])
    with psycopg.connect(url) as connection:
        rows = connection.execute(
            "SELECT r.tree, extract(epoch FROM e.received)::float8 - r.time FROM treebank.edits e "
            "JOIN treebank.revisions r ON (r.annotator, r.id) = (e.annotator, e.revision)"
        ).fetchall()
        [(revisions, conflicts)] = connection.execute(
            "SELECT (SELECT count(*) FROM treebank.revisions), (SELECT count(*) FROM treebank.alternatives)"
        )
    for title, margin in (
        ("while the server is up", 0),
        (f"and has been for {RECONNECTING} s", RECONNECTING),
    ):
        chosen = [
            each for each in edits if not any(down - 0.1 <= each[0] <= up + margin for down, up in outages)
        ]
        # An edit that was not confirmed within the second counts as a second.
        delays = [confirmed - called if confirmed else 1.0 for called, _, confirmed in chosen]
        percentiles(f"from the call of save to the server's confirmation, {title}", delays, edits=len(chosen))
    show(
        "outages",
        seconds=sum(up - down for down, up in outages),
        longest_wait_s=max(wait for _, wait in rows),
    )
    arrived = Counter(decode_tree(tree).comments[0] for tree, _ in rows)
    lost = sum(f"{name} {number}" not in arrived for name in names for number in range(seconds))
    doubled = max(len(rows), revisions) - len(arrived)
    show("edits", made=len(edits), lost=lost, doubled=doubled, conflicts=conflicts)
    return lost + doubled + conflicts


def measure_manager(url, folder):
    project, connecting = first_sentence(url, folder / "manager")
    start = time.perf_counter()
    with project:
        project.synchronize()
    fetched = time.perf_counter()
    back_up(Address.parse(url), folder / "backup.treebank")
    times = {"all_sentences_s": connecting + fetched - start, "backup_s": time.perf_counter() - fetched}
    show("a manager", first_sentence_s=connecting, **times)


def main():
    arguments = command_line(__doc__)
    arguments.add_argument("--sentences", type=int, default=100_000)
    arguments.add_argument("--annotators", type=int, default=50)
    arguments.add_argument("--seconds", type=int, default=60)
    options = arguments.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o711)  # under root, the server runs as another user
        url = server("start", folder / "server").removesuffix("postgres") + "treebank"
        try:
            address = Address.parse(url)
            names = prepare(address, folder, options)
            faults = report(url, names, options.seconds, *run(address, folder, names, options.seconds))
            measure_manager(url, folder)
        finally:
            server("stop", folder / "server")
    raise SystemExit(bool(faults))


if __name__ == "__main__":
    main()
