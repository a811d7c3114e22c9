import numpy as np
import pytest
from lxml import etree
from PySide6.QtGui import QImage

from annotator.drawing import painting
from annotator.drawing.figure import figure
from annotator.drawing.layout import layout
from annotator.drawing.painting import measure
from annotator.drawing.palette import DARK, LIGHT
from annotator.drawing.pictures import save_picture
from parsers.trees import Phrase, SecondaryEdge, Tree, Word

AWKWARD = ["<i>", "A&B", "\\end{x}", "9%_#$", "a^b~", "--", '"]]>', "Übel"]


@pytest.fixture
def picture(qapp):
    words = [Word(id, text, "$(", 20 + id % 2, "NK") for id, text in enumerate(AWKWARD, 1)]
    phrases = Phrase(20, "N&P", secondary=(SecondaryEdge("SB", 21),)), Phrase(21, "S")
    return figure(layout(Tree(tuple(words), phrases), measure))


def test_svg_holds_the_words_as_text(picture, tmp_path):
    save_picture(picture, tmp_path / "tree.svg")
    texts = [element.text for element in etree.parse(tmp_path / "tree.svg").iter("{*}text")]
    assert [text for text in texts if text in AWKWARD] == AWKWARD


def test_png_has_the_proportions_of_the_figure_and_is_not_blank(picture, tmp_path):
    save_picture(picture, tmp_path / "tree.png")
    image = QImage(tmp_path / "tree.png")
    assert image.width() / image.height() == pytest.approx(
        picture.bounds.width / picture.bounds.height, rel=0.01
    )
    assert len({image.pixel(x, image.height() // 2) for x in range(image.width())}) > 1


def test_pdf_is_one_page_with_embedded_text(picture, tmp_path):
    save_picture(picture, tmp_path / "tree.pdf")
    content = (tmp_path / "tree.pdf").read_bytes()
    assert content.startswith(b"%PDF") and b"/Count 1" in content and b"/ToUnicode" in content


def luminance(colour):
    channels = [int(colour[i : i + 2], 16) / 255 for i in (1, 3, 5)]
    red, green, blue = (c / 12.92 if c <= 0.03928 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


@pytest.mark.parametrize("palette", [LIGHT, DARK])
def test_all_text_has_the_contrast_that_wcag_asks_for(palette):
    for ink in (palette.ink, palette.faint, palette.proposed, palette.different, palette.secondary):
        darker, lighter = sorted(luminance(colour) + 0.05 for colour in (ink, palette.paper))
        assert lighter / darker >= 4.5


@pytest.mark.parametrize("word", ["Größe", "fit", "שלום(x)", "مرحبا", "漢字", "a b"])
def test_remembered_glyphs_look_like_the_text_that_qt_draws(qapp, monkeypatch, word):
    def pixels():
        image = painting.image(drawn)
        return np.frombuffer(bytes(image.constBits()), np.uint8).astype(int)

    drawn = figure(layout(Tree.from_words([word], ["NN"]), painting.measure))
    quick = pixels()
    monkeypatch.setattr(painting, "_draw_glyphs", painting._draw_letters)
    assert quick.min() < 100
    assert np.abs(quick - pixels()).max() < 80  # a glyph may lie a quarter of a pixel apart
