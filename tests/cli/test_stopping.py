import subprocess
import sys
import time

import pytest


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM")
def test_sigterm_leaves_no_half_written_file(tmp_path):
    (tmp_path / "in.mrg").write_text("(S (NP (NN rain)) (VP (VBZ falls)))\n" * 200_000)
    command = [sys.executable, "-m", "annotator", "convert", tmp_path / "in.mrg", "-o", tmp_path / "out.xml"]
    with subprocess.Popen(command) as process:
        while not any(file.stat().st_size for file in tmp_path.glob("*.part")):
            assert process.poll() is None
            time.sleep(0.01)
        process.terminate()
    assert [file.name for file in tmp_path.iterdir()] == ["in.mrg"]
