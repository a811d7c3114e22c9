import os
import subprocess
import sys

import pytest

from annotator.gui.startup import missing_library


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there always is a display")
def test_without_a_display_there_is_one_plain_sentence():
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "XDG_SESSION_TYPE")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    run = subprocess.run([sys.executable, "-m", "annotator"], env=environment, capture_output=True, text=True)
    assert run.returncode == 1
    [line] = run.stderr.splitlines()
    assert "There is no display" in line


@pytest.mark.parametrize(
    ("library", "package"),
    [("libxcb-icccm.so.4", "libxcb-icccm4"), ("libEGL.so.1", "libegl1"), ("libdbus-1.so.3", "libdbus-1-3")],
)
def test_a_missing_library_is_named_with_its_package(library, package):
    message = missing_library(
        OSError(f"{library}: cannot open shared object file: No such file or directory")
    )
    assert library in message and f"apt install {package})" in message


def test_the_window_process_loads_no_model_code():
    code = (
        "import sys, annotator.gui.window; sys.exit('numba' in sys.modules or 'parsers.model' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
