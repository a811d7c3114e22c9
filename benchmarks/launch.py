"""One start of the program with a stopwatch, for window.py: python -m benchmarks.launch PROJECT TIME

It prints the seconds since TIME, and the peak memory after ten sentences. The worker process imports this
module again, so it imports no more than the `annotator` command does.
"""

import json
import os
import re
import sys
import time
from pathlib import Path

from annotator.cli import main


def megabytes(process_id):
    """The most memory that a process has held. Linux only."""
    status = Path(f"/proc/{process_id}/status").read_text(encoding="utf-8")
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024


def children():
    return [
        int(each) for file in Path("/proc/self/task").glob("*/children") for each in file.read_text().split()
    ]


def session(window, launched):
    """Yields whenever it has to wait."""
    times = {}

    def until(condition, name=""):
        while not condition():
            yield
        times[name] = time.time() - launched

    yield from until(lambda: window.has_project and window.windowHandle().isExposed(), "window with sentence")
    for action in ("home", "extend_right"):
        window.menus.run(action)
    yield from until(lambda: window.work.readings.current, "first fill")
    yield from until(lambda: window.work.n_best.entries, "first parses")
    yield from until(lambda: not window.work.n_best.is_preliminary, "all parsers")
    for _ in range(10):
        window.menus.run("next")
        yield from until(lambda: window.work.n_best.entries)
    del times[""]
    worker = window.client.process.pid
    others = sum(megabytes(each) for each in children() if each != worker)  # such as the one that runs rules
    memory = {"window": megabytes(os.getpid()), "worker": megabytes(worker), "others": others}
    print(json.dumps({"s": times, "MB": memory | {"together": sum(memory.values())}}))
    window.editor.show(window.work.project.ids()[0])
    window.close()


if __name__ == "__main__":
    from annotator.gui import startup

    def start_application(start=startup.start_application):
        application = start()
        from PySide6.QtCore import QTimer

        def begin():
            [window] = (each for each in application.topLevelWidgets() if hasattr(each, "client"))
            steps, timer = session(window, float(sys.argv[2])), QTimer(window, interval=5)
            timer.timeout.connect(lambda: next(steps, None))
            next(steps)
            timer.start()

        QTimer.singleShot(0, begin)
        return application

    startup.start_application = start_application
    main([sys.argv[1]])
