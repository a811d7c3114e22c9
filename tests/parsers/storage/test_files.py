import sys
from pathlib import Path

import pytest

from parsers.storage import files


@pytest.mark.parametrize(("refusals", "content"), [(3, "new"), (99, "old")])
def test_on_windows_a_file_is_replaced_once_another_program_lets_go(tmp_path, monkeypatch, refusals, content):
    new, old, replace, pauses = tmp_path / "new", tmp_path / "old", Path.replace, []
    for path in (new, old):
        path.write_text(path.name)

    def while_held(source, target):
        if len(pauses) < refusals:
            raise PermissionError
        replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(Path, "replace", while_held)
        patch.setattr(files.time, "sleep", pauses.append)
        if content == "new":
            files.replace_file(new, old)
        else:
            with pytest.raises(PermissionError):
                files.replace_file(new, old)
    assert old.read_text() == content
