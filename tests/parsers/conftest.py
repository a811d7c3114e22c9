from functools import cache

import pytest

from parsers import load_model, train_model
from tests.parsers.toy import toy_trees


@pytest.fixture(scope="session")
def models():
    """By name: a bundled model, or one trained on the toy treebank by that recipe."""
    return cache(
        lambda name: train_model(toy_trees(200), name) if name in ("best", "paper") else load_model(name)
    )
