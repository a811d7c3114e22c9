from functools import cache

import pytest

from parsers import load_model, train_model
from tests.parsers.toy import toy_trees
from tests.parsers.toy_encoder import write_encoder


@pytest.fixture(scope="session")
def models(tmp_path_factory):
    """By name: a bundled model, one trained on the toy treebank by that recipe, or one "encoded" too."""

    @cache
    def model(name):
        if name == "encoded":
            write_encoder(folder := tmp_path_factory.mktemp("encoder"))
            return train_model(toy_trees(200), encoder=folder)
        return train_model(toy_trees(200), name) if name in ("best", "paper") else load_model(name)

    return model
