"""annotator install-desktop, after freedesktop.org's specifications of desktop entries and MIME types."""

import re
import shutil
import sys
from pathlib import Path
from typing import Annotated

import typer

from annotator.gui import DESKTOP_ID, NAME
from parsers.errors import InputError
from parsers.resources import RESOURCES

MIME_TYPE = "application/x-treebank"
_ENTRY = """\
[Desktop Entry]
Type=Application
Name={name}
Comment=Annotate constituency treebanks
Exec={python} -P -m annotator %f
Icon={id}
Terminal=false
Categories=Science;Languages;
Keywords=syntax;corpus;linguistics;parser;
MimeType={mime_type};
StartupWMClass={name}
"""
_MIME_INFO = f"""\
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="{MIME_TYPE}">
    <comment>Treebank project</comment>
    <icon name="{DESKTOP_ID}"/>
    <glob pattern="*.treebank"/>
  </mime-type>
</mime-info>
"""
_CACHES = {
    "update-mime-database": ("mime", "shared-mime-info"),
    "update-desktop-database": ("applications", "desktop-file-utils"),
}
"""The programs that tell the desktop of a change: each with its folder, and the package that has it."""


def install_desktop(
    remove: Annotated[bool, typer.Option("--remove", help="Take them away again.")] = False,
) -> None:
    """Add an icon and a menu entry, and have a double click open .treebank files (Linux)."""
    import platformdirs

    from annotator.cli.streams import tell

    if sys.platform in ("win32", "darwin"):
        raise InputError("This command is for Linux desktops. Here, `annotator` opens the window.")
    data = platformdirs.user_data_path()
    for name, content in _files().items():
        if remove:
            (data / name).unlink(missing_ok=True)
        else:
            (data / name).parent.mkdir(parents=True, exist_ok=True)
            (data / name).write_bytes(content)
    for program, (folder, package) in _CACHES.items():
        if (data / folder).is_dir() and not _succeeds(program, data / folder) and not remove:
            tell(f"{program} did not run, so a double click may fail. Install {package}, and repeat this.")
    tell(f"Removed {NAME} from {data}." if remove else f"Added {NAME} to your menu. The files are in {data}.")


def _files() -> dict[str, bytes]:
    entry = _ENTRY.format(name=NAME, python=exec_argument(sys.executable), id=DESKTOP_ID, mime_type=MIME_TYPE)
    return {
        f"applications/{DESKTOP_ID}.desktop": entry.encode(errors="surrogateescape"),
        f"icons/hicolor/scalable/apps/{DESKTOP_ID}.svg": (RESOURCES / "icon.svg").read_bytes(),
        f"mime/packages/{DESKTOP_ID}.xml": _MIME_INFO.encode(),
    }


def exec_argument(text: str) -> str:
    """It is quoted as an argument first, and then escaped as any value of the file is."""
    if re.fullmatch(r"[\w/.+-]+", text):  # xdg-open does not understand quotes
        return text
    quoted = re.sub(r'["`$\\]', r"\\\g<0>", text).replace("%", "%%")
    return '"' + quoted.replace("\\", "\\\\").replace("\n", "\\n") + '"'


def _succeeds(program: str, folder: Path) -> bool:
    import subprocess

    found = shutil.which(program)
    return found is not None and subprocess.run([found, folder], capture_output=True).returncode == 0
