"""Opening a link into the guidelines."""

from pathlib import PurePath

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from annotator.editing.errors import EditError

_DOCUMENTS = (".html", ".htm", ".pdf", ".txt", ".md", ".odt", ".docx")


def open_link(address: str) -> None:
    """Schemes are passed between people, so a link may open a page or a document, but no program."""
    path, _, section = address.partition("#")
    url = QUrl.fromLocalFile(path) if PurePath(path).is_absolute() else QUrl(address)
    if section:
        url.setFragment(section)
    is_document = url.isLocalFile() and url.path().lower().endswith(_DOCUMENTS)
    if not (url.scheme() in ("http", "https") or is_document):
        raise EditError(
            f"“{address}” is no web address, and no whole path of a document ({', '.join(_DOCUMENTS)})."
        )
    if not QDesktopServices.openUrl(url):
        raise EditError(f"{address} cannot be opened.")
