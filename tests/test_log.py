import subprocess
import sys

from annotator import log


def test_a_native_crash_is_logged_without_the_folders_above_the_code(tmp_path):
    script = tmp_path / "crash.py"
    script.write_text(
        "import faulthandler, pathlib, sys\nfrom annotator import log\n"
        "log.log_path = lambda: pathlib.Path(sys.argv[1])\nlog.begin()\nfaulthandler._sigsegv()\n"
    )
    log.log_path().write_text("an old line\n" * log.KEPT_BYTES)
    subprocess.run([sys.executable, script, log.log_path()], cwd=tmp_path)
    assert 'File "crash.py", line 5' in log.recent() and str(tmp_path) not in log.recent()
    assert log.log_path().stat().st_size < 2 * log.KEPT_BYTES
