from functools import cache

import pytest

from parsers import load_model, train_model
from tests.parsers.toy import toy_trees, words_of
from tests.parsers.toy_encoder import write_encoder


@pytest.fixture(scope="session")
def models(tmp_path_factory):
    """By name: a bundled model, one trained on the toy treebank by that recipe, or one "encoded" too.

    That one has "taught" another.
    """

    @cache
    def model(name):
        if name == "encoded":
            write_encoder(folder := tmp_path_factory.mktemp("encoder"))
            return train_model(toy_trees(200), encoder=folder)
        if name == "taught":
            with pytest.MonkeyPatch.context() as patch:
                patch.delenv("ANNOTATOR_ENCODER", raising=False)
                text = map(words_of, toy_trees(100, seed=5))
                return train_model(toy_trees(80), teacher=model("encoded"), text=text)
        return train_model(toy_trees(200), name) if name in ("best", "paper") else load_model(name)

    return model
