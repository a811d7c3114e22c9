"""Which models there are and what they are for, told without loading one."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

from parsers.errors import ModelError
from parsers.resources import RESOURCES
from parsers.storage.archive import Archive
from parsers.storage.pretrained import MULTILINGUAL, EncoderSource
from parsers.trees import Tree
from parsers.trees.derive import fit
from parsers.trees.labels import Renaming, after_renamings, renamed_scheme
from parsers.trees.scheme import Scheme

FULL_PARSERS = ("maxent", "bigram", "best-first")
PARSERS = ("combined", *FULL_PARSERS, "chunker")
NETWORK, LABELLING_NETWORK = "network", "labelling network"
"""The roles of the networks over an encoder. The first is also the name of a fourth full parser."""
ADAPTERS = "adapters"
"""The role of what fine-tuning has changed in their encoder."""
SMALL = "small "
"""Before the role of a network, it names the one that needs no encoder."""
RENAMED = "renamed"
"""Where a model's `about` lists the labels that have got other names; see parsers/renamed.py."""
RECIPES = ("best", "paper")

HELD_OUT = 3000
"""The sentences that the reranker learns from by default. Each must be parsed, which takes time."""

TEXT_WORDS = 1_000_000
"""How much raw text a teacher parses by default."""

ENCODER_LAYERS = 8
"""By default, of the usual twelve. Higher ones cost time, and know more of meaning than of syntax."""

_FOLDER = RESOURCES / "models"
_ENDING = ".model"
_ENOUGH_TAGS = 0.8
_ENOUGH_COMMON_WORDS = 0.12


def with_network(ensemble: str) -> str:
    """The role of the ensemble that takes this one's place while the encoder is there."""
    return f"{ensemble} with network"


def bundled_models() -> list[str]:
    return sorted(file.stem for file in _FOLDER.glob(f"*{_ENDING}"))


def open_archive(name: str | PathLike[str]) -> Archive:
    return _archive(_path_of(name))


def _archive(path: Path) -> Archive:
    return Archive(path, is_lasting=path.parent == _FOLDER)


def _path_of(name: str | PathLike[str]) -> Path:
    if name in bundled_models():
        return _FOLDER / f"{name}{_ENDING}"
    if not Path(name).exists():
        raise ModelError(
            f"There is no model '{name}'. Give {', '.join(bundled_models())} or the path of a model file."
        )
    return Path(name)


def archive_scheme(archive: Archive) -> Scheme:
    with archive.guard():
        return Scheme(**archive.manifest["scheme"])


def model_scheme(name: str | PathLike[str]) -> Scheme:
    return _summary(name)[0]


def renamings_in(about: Mapping[str, Any]) -> list[Renaming]:
    try:
        return [Renaming.from_data(data) for data in about.get(RENAMED, ())]
    except (TypeError, ValueError) as error:
        raise ModelError(f"The model's list of renamed labels is damaged ({error}).") from error


def model_about(name: str | PathLike[str]) -> Mapping[str, Any]:
    return dict(_summary(name)[1].get("about", {}))


def full_parsers(name: str | PathLike[str]) -> list[str]:
    """Those that can be used on this machine."""
    parts = _summary(name)[1].get("parts", {})
    has_network = SMALL + NETWORK in parts or uses_encoder(name)
    return [parser for parser in FULL_PARSERS if parser in parts] + [NETWORK] * has_network


def encoder_for(base: str | None) -> EncoderSource | None:
    """The one for a project that begins with this model, or from nothing."""
    return encoder_of(base) if base else MULTILINGUAL


def uses_encoder(name: str | PathLike[str]) -> bool:
    return bool((source := encoder_of(name)) and source.is_usable)


def encoder_of(name: str | PathLike[str]) -> EncoderSource | None:
    network = _summary(name)[1].get("parts", {}).get(NETWORK)
    return EncoderSource(**network["encoder"]) if network else None


def _summary(name: str | PathLike[str]) -> tuple[Scheme, dict[str, Any]]:
    """A model's scheme and manifest. The file is large, so it is read again only if it has changed."""
    path = _path_of(name)
    status = path.stat()
    return _read_summary(path, (status.st_ino, status.st_size, status.st_mtime_ns))


@lru_cache(maxsize=8)
def _read_summary(path: Path, _version: object) -> tuple[Scheme, dict[str, Any]]:
    archive = _archive(path)
    renamings = renamings_in(archive.manifest.get("about", {}))
    return renamed_scheme(archive_scheme(archive), renamings), archive.manifest


def choose_model(trees: Iterable[Tree], renamings: Sequence[Renaming] = ()) -> str | None:
    """The bundled model that suits these sentences: by their tags or, if they have none, by their words."""
    words = [word for tree in trees for word in tree.words]
    tags = [word.tag for word in words if word.tag]
    scores = {}
    for name in bundled_models():
        scheme, manifest = _summary(name)
        if tags:
            scores[name] = fit(tags, after_renamings(scheme, renamings).tags) - _ENOUGH_TAGS
        else:
            texts = [word.text.lower() for word in words if word.text.isalpha()]
            scores[name] = fit(texts, manifest["about"]["common_words"]) - _ENOUGH_COMMON_WORDS
    return max((name for name, score in scores.items() if score >= 0), key=scores.__getitem__, default=None)
