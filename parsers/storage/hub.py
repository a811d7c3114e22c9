"""Fetching a file from the Hugging Face Hub, so that a download that broke off goes on where it stopped.

The Hub's own client begins anew each time, and leaves the fragment of a killed download behind for good.
"""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from filelock import FileLock
from huggingface_hub import constants, get_hf_file_metadata, get_session, hf_hub_url
from huggingface_hub.utils import build_hf_headers  # type: ignore[attr-defined]

from parsers.storage.files import replace_file

Progress = Callable[[int, int], None]
"""Is told the bytes of a file that are there, and its size."""

_PARTIAL_CONTENT = 206
_SHA256_DIGITS = 64  # the ETag of a large file is its SHA-256


def fetch(model: str, revision: str, name: str, folder_of: Callable[[str], Path], progress: Progress) -> str:
    """Put a model's file into the folder of its commit, and return that commit."""
    url = hf_hub_url(model, name, revision=revision)
    about = get_hf_file_metadata(url)
    if not (about.commit_hash and about.commit_hash.isalnum() and about.size is not None):
        raise OSError("the server does not answer as the Hub does")
    path = folder_of(about.commit_hash) / name
    path.parent.mkdir(parents=True, exist_ok=True)
    fragment, lock = path.with_name(f"{name}.partial"), path.with_name(f"{name}.lock")
    with FileLock(lock):
        if not path.is_file():
            _complete(fragment, url, about.size, progress)
            _check(fragment, about.etag or "")
            replace_file(fragment, path)
    with suppress(OSError):
        lock.unlink()
    return about.commit_hash


def _complete(fragment: Path, url: str, size: int, progress: Progress) -> None:
    start = fragment.stat().st_size if fragment.exists() else 0
    if start and start == size:
        return
    headers = build_hf_headers() | ({"Range": f"bytes={start}-"} if 0 < start < size else {})
    timeout = constants.HF_HUB_DOWNLOAD_TIMEOUT
    with get_session().stream("GET", url, headers=headers, timeout=timeout, follow_redirects=True) as answer:
        answer.raise_for_status()
        with fragment.open("ab" if answer.status_code == _PARTIAL_CONTENT else "wb") as stream:
            for chunk in answer.iter_bytes():
                stream.write(chunk)
                progress(stream.tell(), size)
    if fragment.stat().st_size != size:
        raise OSError("the connection broke off")


def _check(fragment: Path, etag: str) -> None:
    with fragment.open("rb") as stream:
        is_whole = len(etag) != _SHA256_DIGITS or hashlib.file_digest(stream, "sha256").hexdigest() == etag
    if not is_whole:
        fragment.unlink()
        raise OSError("it arrived damaged")
