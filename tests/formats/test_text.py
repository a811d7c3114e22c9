"""Running text is split as the bundled models' treebanks are."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from annotator.formats import read_string
from tests.formats.samples import words


def split(text, language=None):
    return " | ".join(" ".join(words(tree)) for tree in read_string(text, "text", language))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "I can't see the well-known pier. It's gone!",
            "I ca n't see the well - known pier . | It 's gone !",
        ),
        ("Mr. Hale paid $3.50 (or 10%) for the e-mail.", "Mr. Hale paid $ 3.50 ( or 10 % ) for the e-mail ."),
        (
            '"Is it late?" she asked. "We cannot wait."',
            '" Is it late ? " she asked . | " We can not wait . "',
        ),
        (
            "The U.S. Navy has 1,200 boats, etc. We have two.",
            "The U.S. Navy has 1,200 boats , etc. | We have two .",
        ),
        ("See www.example.org/a-b, or the boys' map...", "See www.example.org/a-b , or the boys ' map ..."),
        ("They came at 9:30 with J. Hale. So did I.", "They came at 9:30 with J. Hale . | So did I ."),
        (
            "Am 3. Mai kam z.B. die Nord-Fähre. Wie geht's?",
            "Am 3. Mai kam z. B. die Nord-Fähre . | Wie geht 's ?",
        ),
        ("Die Hin- und Rückfahrt kostet ca. 4,50 €.", "Die Hin- und Rückfahrt kostet ca. 4,50 € ."),
        (
            "Er rief: „Halt!“ Das war 1998. Es ist vorbei.",
            "Er rief : „ Halt ! “ | Das war 1998 . | Es ist vorbei .",
        ),
        (
            "Der Hafen\nDie Fähre ist heute nicht gekommen, und auch\nder Bus fuhr nicht.\n\nEnde",
            "Der Hafen | Die Fähre ist heute nicht gekommen , und auch der Bus fuhr nicht . | Ende",
        ),
        ("1. Wait for the boat.\n2. Get on it.", "1 . Wait for the boat . | 2 . Get on it ."),
        ("Le ferry-boat arrive. Très bien!", "Le ferry-boat arrive . | Très bien !"),
    ],
)
def test_sentences_and_words(text, expected):
    assert split(text) == expected


def test_the_language_can_be_named():
    assert (split("Nord-Ost", "de"), split("Nord-Ost", "en")) == ("Nord-Ost", "Nord - Ost")


@pytest.mark.parametrize("language", ["de", "en", "other"])
@settings(derandomize=True, database=None, deadline=None, max_examples=200)
@given(st.text("aZn't .,-!\"(\n3/@é\u00a0", max_size=30))
def test_no_character_is_lost(language, text):
    found = [word for tree in read_string(f"A {text}", "text", language) for word in words(tree)]
    assert all(found) and "".join(found) == "A" + "".join(text.split())
