"""The model file: a ZIP archive of one JSON manifest and plain arrays. Nothing in it can run.

Reading the manifest needs no NumPy, so the window can ask what a model is without loading it.
"""

from __future__ import annotations

import io
import json
import math
import os
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from parsers.errors import ModelError
from parsers.storage.files import replace_file

FORMAT = "treebank-annotator model"
VERSION = 3
"""Each format only adds to the one before, so all are read unchanged. docs/models.md says what they add."""

_MANIFEST = "manifest.json"
_ARRAY = "$array"
_MANIFEST_BYTES, _ARRAY_BYTES = 4 << 20, 64 << 20  # any file may unpack to so much
_INFLATION = 16  # beyond that, to so many times its packed size; the bundled models reach 3
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    LookupError,
    TypeError,
    ValueError,
    RuntimeError,
    AttributeError,
)


class Archive:
    def __init__(self, path: Path, is_lasting: bool = False) -> None:
        """Parts are unpacked later. By then a file may have been replaced, unless it `is_lasting`."""
        self.path = path
        try:
            with path.open("rb") as file:
                content, size = file.read(2 if is_lasting else -1), os.fstat(file.fileno()).st_size
        except OSError as error:
            raise ModelError(f"{path}: the model cannot be read: {error.strerror}.") from error
        if not content.startswith(b"PK"):
            raise self._foreign()
        with self.guard():
            self._zip = zipfile.ZipFile(path if is_lasting else io.BytesIO(content))
            manifest = self._manifest(max(size, len(content))) if _MANIFEST in self._zip.namelist() else None
            if not isinstance(manifest, dict) or manifest.get("format") != FORMAT:
                raise self._foreign()
            if manifest["version"] > VERSION:
                raise ModelError(
                    f"{path}: this model has format {manifest['version']}, and this version of the program "
                    f"reads up to {VERSION}. Update the program."
                )
        self.manifest: dict[str, Any] = manifest

    def _foreign(self) -> ModelError:
        return ModelError(f"{self.path}: this is not a model file. `annotator train` makes one.")

    @contextmanager
    def guard(self) -> Iterator[None]:
        """Report whatever goes wrong in reading as damage to this file."""
        try:
            yield
        except ModelError:
            raise
        except _DAMAGE as error:
            raise ModelError(
                f"{self.path}: the model file is damaged or cut short ({error}). "
                "Copy it again, or train it anew."
            ) from error

    def _manifest(self, file_size: int) -> Any:
        """A file that would inflate beyond any real model is refused here, before its arrays are read."""
        entry, sizes = self._zip.getinfo(_MANIFEST), []

        def note_array(data: dict[str, Any]) -> dict[str, Any]:
            if isinstance(data.get(_ARRAY), str):
                sizes.append(self._zip.getinfo(data[_ARRAY]).file_size)
            return data

        if entry.file_size <= max(_MANIFEST_BYTES, _INFLATION * min(entry.compress_size, file_size)):
            manifest = json.loads(self._read(_MANIFEST), object_hook=note_array)
            if sum(sizes) <= max(_ARRAY_BYTES, _INFLATION * file_size):
                return manifest
        raise ModelError(
            f"{self.path}: this file of {file_size / 1e6:.1f} MB would unpack to "
            f"{(entry.file_size + sum(sizes)) / 1e6:,.0f} MB, far more than a model does. Copy it again."
        )

    def _read(self, name: str) -> bytes:
        """No more is unpacked than the entry declares. `zipfile` can hold only these two methods to that."""
        entry = self._zip.getinfo(name)
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError(f"{name} is packed in an unknown way")
        with self._zip.open(entry) as stream:
            return stream.read(entry.file_size)

    def resolve(self, data: Any) -> Any:
        """A piece of the manifest with the arrays that it refers to."""
        import numpy as np

        if not isinstance(data, dict):
            return data
        if _ARRAY not in data:
            return {key: self.resolve(value) for key, value in data.items()}
        kind = np.dtype(data["type"])
        planes = np.frombuffer(self._read(data[_ARRAY]), np.uint8).reshape(
            kind.itemsize, math.prod(data["shape"])
        )
        return np.stack(list(planes), axis=1).view(kind).reshape(data["shape"])


def write_archive(manifest: Mapping[str, Any], path: Path, quickly: bool = False) -> None:
    """Arrays may stand anywhere in the manifest's dictionaries. The file appears whole or not at all."""
    import numpy as np

    def add(name: str, content: bytes) -> None:
        archive.writestr(
            zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 1 if quickly else 7
        )  # no date: equal models, equal files

    def store(data: Any, name: str) -> Any:
        if isinstance(data, Mapping):
            return {key: store(value, f"{name}/{key}".lstrip("/")) for key, value in data.items()}
        if not isinstance(data, np.ndarray):
            return data
        # All first bytes, then all second bytes, and so on: the high ones compress to little.
        add(name, np.ascontiguousarray(data).reshape(-1, 1).view(np.uint8).T.tobytes())
        return {_ARRAY: name, "type": data.dtype.str, "shape": data.shape}

    unfinished = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with zipfile.ZipFile(unfinished, "w") as archive:
            stored = {"format": FORMAT, "version": VERSION} | store(manifest, "")
            add(_MANIFEST, json.dumps(stored, indent=1).encode())
        replace_file(unfinished, path)
    except OSError as error:
        raise ModelError(f"{path}: the model cannot be written: {error.strerror}.") from error
    finally:
        unfinished.unlink(missing_ok=True)
