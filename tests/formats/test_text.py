"""Running text is split as the bundled models' treebanks are."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from annotator.formats import read_string
from annotator.formats.detection import detect_format
from annotator.formats.plain.scripts import WORDS_NOT_MARKED, is_unspaced_script, needs_word_marks
from annotator.formats.preview import preview
from annotator.formats.reading import CorpusFile, ReadOptions, file_entries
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


def test_without_sentence_marks_each_line_of_an_unspaced_script_is_a_sentence():
    lines = ["เรือออกจากท่าเมื่อ พ.ศ. 2560 ตอนเช้า", "พรุ่งนี้เราจะนั่งเรือไปเกาะ แล้วกลับมาตอนเย็น"]
    assert split("\n".join(lines)) == " | ".join(lines)


def test_the_language_can_be_named():
    assert (split("Nord-Ost", "de"), split("Nord-Ost", "en")) == ("Nord-Ost", "Nord - Ost")


@pytest.mark.parametrize("language", ["de", "en", "fr", "other"])
@settings(derandomize=True, database=None, deadline=None, max_examples=200)
@given(st.text("aZnl't .,-!\"(\n3/@é\u00a0猫。»।", max_size=30))
def test_no_character_is_lost(language, text):
    found = [word for tree in read_string(f"A {text}", "text", language) for word in words(tree)]
    assert all(found) and not any(character.isspace() for word in found for character in word)
    without_hyphens = "A" + "".join(text.split()).replace("-", "")  # one at a line's end may go
    assert "".join(found).replace("-", "") == without_hyphens
    assert "\n" in text or "".join(found).count("-") == text.count("-")


SCRIPTS = [
    ("我们 坐 船 去。你 来 吗？好，走 吧！", "我们 坐 船 去 。 | 你 来 吗 ？ | 好 ， 走 吧 ！"),
    ("他 说：“船 来 了。”“真的？”iPhone 响 了……", "他 说 ： “ 船 来 了 。 ” | “ 真的 ？ ” | iPhone 响 了 ……"),
    ('他 说"走 吧。"我 没 走。"好。"', '他 说 " 走 吧 。 " | 我 没 走 。 | " 好 。 "'),
    ("船 来 了.我 走 了!你 呢", "船 来 了 . | 我 走 了 ! | 你 呢"),
    (
        "「船 だ。」と 言っ た。３．５ キロ だ．次 へ",
        "「 船 だ 。 」 と 言っ た 。 | ３．５ キロ だ ． | 次 へ",
    ),
    ("नाव आ गई है। क्या तुम चलोगे? हाँ॥", "नाव आ गई है । | क्या तुम चलोगे ? | हाँ ॥"),
    ("هل وصلت السفينة؟ نعم، وصلت. شكرًا", "هل وصلت السفينة ؟ | نعم ، وصلت . | شكرًا"),
    ("کشتی آ گئی۔ ہم چلے۔", "کشتی آ گئی ۔ | ہم چلے ۔"),
    ("Նավը եկավ։ Ինչո՞ւ ուշացար: Գնանք։", "Նավը եկավ ։ | Ինչո՞ւ ուշացար : | Գնանք ։"),
    ("ጀልባው መጣ። እንሂድ፡፡ እሺ፣ ና።", "ጀልባው መጣ ። | እንሂድ ፡፡ | እሺ ፣ ና ።"),
    ("Ήρθε το πλοίο; Ναι, ήρθε. Πού\u037e Εδώ.", "Ήρθε το πλοίο ; | Ναι , ήρθε . | Πού \u037e | Εδώ ."),
    ("გემი მოვიდა. ჩვენ წავედით.", "გემი მოვიდა . | ჩვენ წავედით ."),
    ("배가 왔다. 네. 가자.", "배가 왔다 . | 네 . | 가자 ."),
    ("Паром пришёл в г. Тверь. «Ура!» Все рады.", "Паром пришёл в г. Тверь . | « Ура ! » | Все рады ."),
    ('ד"ר כהן הִגִּיעַ. הוא שמח.', 'ד"ר כהן הִגִּיעַ . | הוא שמח .'),
    ("Llegó tarde. ¿Por qué? ¡No sé!", "Llegó tarde . | ¿ Por qué ? | ¡ No sé !"),
    ("ទូក\u200bមក\u200bហើយ។ យើង\u200bទៅ។", "ទូក មក ហើយ ។ | យើង ទៅ ។"),
    ("གྲུ་ སླེབས་ སོང་། ང་ འགྲོ།", "གྲུ་ སླེབས་ སོང་ ། | ང་ འགྲོ །"),
]


@pytest.mark.parametrize(("text", "expected"), SCRIPTS)
def test_sentence_ends_and_punctuation_in_any_script(text, expected):
    assert split(text) == expected
    assert detect_format(text) == "text"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "\u200eThe \u200b fer\u00adry\u2060 left.\u200f \ufeffIt is \x07late.\u200b",
            "The ferry left . | It is late .",
        ),
        ("Go.\n\u200b\nStay\n\n\u202c\u200d\n", "Go . | Stay"),
        ("Die Auf\u200clage ist \ufe0f da.", "Die Auflage ist da ."),
        ("من می\u200cروم\u200c.", "من می\u200cروم ."),
        ("Hi 👩\u200d🚀🇮🇸 ❤\ufe0f", "Hi 👩\u200d🚀 🇮🇸 ❤\ufe0f"),
    ],
)
def test_invisible_characters_make_no_words(text, expected):
    assert split(text) == expected


@pytest.mark.parametrize("newline", ["\n", "\r\n", " \n  "])
@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        (
            "en",
            "The ferry de-/parted at noon. It was/not late.",
            "The ferry departed at noon . | It was not late .",
        ),
        (
            "en",
            "A well-/known pre-/and post-war pier, 3-/4 m",
            "A well - known pre - and post-war pier , 3-4 m",
        ),
        ("de", "Die Nord-/Fähre, die Hin-/und Rück\u00ad/fahrt", "Die Nord-Fähre , die Hin- und Rückfahrt"),
        ("de", "EU-/weit, HAFEN-/AMT, 20-/jährig", "EU-weit , HAFENAMT , 20-jährig"),
        ("other", "A ferry-boat. A ferry-/boat, a life-/boat", "A ferry-boat . | A ferry-boat , a lifeboat"),
        ("other", "Паром при\u2010/шёл -/поздно", "Паром пришёл - поздно"),
        ("fr", "Peut-/être vient-/il de-/main", "Peut-être vient -il demain"),
        ("other", "我们明天坐船/去上海。", "我们明天坐船去上海 。"),
        ("other", "我们 明天 坐 船/去 上海 玩。", "我们 明天 坐 船 去 上海 玩 。"),
    ],
)
def test_words_broken_at_a_line_end_are_rejoined(language, text, expected, newline):
    assert split(text.replace("/", newline), language) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("L'eau monte.", "L' eau monte ."),
        (
            "Jusqu’à midi, quelqu’un l’attend. Qu’aujourd’hui soit beau\u202f!",
            "Jusqu’ à midi , quelqu’un l’ attend . | Qu’ aujourd’hui soit beau !",
        ),
        (
            "« C'est l'« île » ! » M. Roux a-t-il un rendez-vous ? Oui.",
            "« C' est l' « île » ! » | M. Roux a -t-il un rendez-vous ? | Oui .",
        ),
        (
            "Un'amica dell'ing. Neri è un po' stanca. Dov'è l'acqua?",
            "Un' amica dell' ing. Neri è un po' stanca . | Dov' è l' acqua ?",
        ),
        ("O'Neill said 'no' to the o'clock boat.", "O'Neill said ' no ' to the o'clock boat ."),
    ],
)
def test_french_and_italian_elision(text, expected):
    assert split(text) == expected


@pytest.mark.parametrize(
    ("text", "is_unspaced", "needs_marks"),
    [
        ("我们明天坐船去上海。", True, True),
        ("我们 明天 坐 船 去 上海。", True, False),
        ("私は iPhone で船の写真を撮りました。", True, True),
        ("私 は フェリー で 行き まし た 。", True, False),
        ("พรุ่งนี้เราจะนั่งเรือไปเกาะ แล้วกลับมาตอนเย็น", True, True),
        ("พรุ่งนี้ เรา จะ นั่ง เรือ ไป เกาะ", True, False),
        ("배가 왔다.", False, False),
        ("The sign 北京欢迎你 hangs over the pier of the town.", False, False),
    ],
)
def test_scripts_without_spaces(text, is_unspaced, needs_marks, tmp_path):
    assert (is_unspaced_script(text), needs_word_marks(text)) == (is_unspaced, needs_marks)
    path, notices = tmp_path / "story.txt", []
    path.write_text(f"{text}\n{text}\n", encoding="utf-8")
    assert list(file_entries(CorpusFile(path, path.name), ReadOptions(), notices.append, is_alone=True))
    assert notices == ([f"{path}: {WORDS_NOT_MARKED}"] if needs_marks else [])
    assert (WORDS_NOT_MARKED in preview([path], ReadOptions()).warnings) == needs_marks
