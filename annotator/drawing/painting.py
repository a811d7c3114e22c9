"""Figures through Qt's painter: on the screen, as PNG and as PDF. Needs a QGuiApplication, but no widgets."""

import math
from functools import cache, lru_cache

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QFont,
    QFontInfo,
    QFontMetricsF,
    QGlyphRun,
    QGuiApplication,
    QImage,
    QPageSize,
    QPaintEngine,
    QPainter,
    QPainterPath,
    QPdfWriter,
    QPen,
    QTextLayout,
)

from annotator.drawing.geometry import Path, Rect
from annotator.drawing.shapes import Figure, Line, Pen, Text
from annotator.drawing.text import Font

PIXELS_PER_INCH = 96
IMAGE_SCALE = 3.0
LONGEST_IMAGE_SIDE = 30_000


def font_family() -> str:
    return QFontInfo(QGuiApplication.font()).family()


@cache
def _font(font: Font) -> QFont:
    result = QFont(QGuiApplication.font())
    result.setPixelSize(font.size)
    result.setBold(font.bold)
    result.setItalic(font.italic)
    result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)  # so that widths scale with the zoom
    return result


@lru_cache(maxsize=20_000)
def measure(text: str, font: Font) -> float:
    return QFontMetricsF(_font(font)).horizontalAdvance(text)


@cache
def _pen(pen: Pen | None) -> QPen:
    if pen is None:
        return QPen(Qt.PenStyle.NoPen)
    result = QPen(QColor(pen.colour), pen.width)
    result.setCapStyle(Qt.PenCapStyle.FlatCap)
    result.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if pen.dashes:
        result.setDashPattern([length / pen.width for length in pen.dashes])
    return result


@cache
def _colour(name: str) -> QColor:
    return QColor(name)


@cache
def _brush(fill: str) -> QBrush:
    return QBrush(QColor(fill)) if fill else QBrush()


@lru_cache(maxsize=2_000)
def _path(path: Path) -> QPainterPath:
    result = QPainterPath(QPointF(*path[0][0]))
    for step in path[1:]:
        if len(step) == 1:
            result.lineTo(*step[0])
        else:
            result.cubicTo(*step[0], *step[1], *step[2])
    return result


@lru_cache(maxsize=2_000)
def _glyphs(text: str, font: Font) -> tuple[list[QGlyphRun], float, float]:
    """With the middle of their baseline. Choosing and placing them takes longer than drawing them."""
    shaped = QTextLayout(text, _font(font))
    shaped.beginLayout()
    line = shaped.createLine()
    shaped.endLayout()
    return shaped.glyphRuns(), measure(text, font) / 2, line.ascent()


def _draw_glyphs(painter: QPainter, shape: Text) -> None:
    (x, y), (runs, middle, baseline) = shape.anchor, _glyphs(shape.text, shape.font)
    for run in runs:
        painter.drawGlyphRun(QPointF(x - middle, y - baseline), run)


def _draw_letters(painter: QPainter, shape: Text) -> None:
    """A PDF needs the letters too, to be searched."""
    x, y = shape.anchor
    painter.setFont(_font(shape.font))
    painter.drawText(QPointF(x - measure(shape.text, shape.font) / 2, y), shape.text)


def qt_rect(rect: Rect) -> QRectF:
    left, top, right, bottom = rect
    return QRectF(left, top, right - left, bottom - top)


def paint(painter: QPainter, figure: Figure, visible: Rect | None = None) -> None:
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    # Calls into Qt take most of the time, so pen and brush are set only when they change.
    style: object = None
    draw_text = _draw_letters if painter.paintEngine().type() == QPaintEngine.Type.Pdf else _draw_glyphs
    for shape in figure.shapes:
        if isinstance(shape, Line):
            xs = [x for step in shape.path for x, _ in step]
            if visible and (max(xs) < visible.left or min(xs) > visible.right):
                continue
        elif visible and not visible.overlaps(shape.rect):
            continue
        if isinstance(shape, Text):
            if style != (style := shape.colour):
                painter.setPen(_colour(shape.colour))
            draw_text(painter, shape)
            continue
        if style != (style := (shape.pen, shape.fill)):
            painter.setPen(_pen(shape.pen))
            painter.setBrush(_brush(shape.fill))
        if isinstance(shape, Line):
            painter.drawPath(_path(shape.path))
        else:
            painter.drawRoundedRect(qt_rect(shape.rect), shape.radius, shape.radius)


def image(figure: Figure) -> QImage:
    bounds = figure.bounds
    scale = min(IMAGE_SCALE, LONGEST_IMAGE_SIDE / max(bounds.width, bounds.height, 1))
    width, height = (max(1, math.ceil(side * scale)) for side in (bounds.width, bounds.height))
    result = QImage(width, height, QImage.Format.Format_RGB32)
    result.fill(QColor(figure.paper))
    dots_per_metre = round(scale * PIXELS_PER_INCH / 0.0254)
    with QPainter(result) as painter:
        painter.scale(scale, scale)
        painter.translate(-bounds.left, -bounds.top)
        paint(painter, figure)
    result.setDotsPerMeterX(dots_per_metre)
    result.setDotsPerMeterY(dots_per_metre)
    return result


def png(figure: Figure) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    image(figure).save(buffer, "PNG")  # type: ignore[call-overload]  # the stubs ask for bytes, Qt for str
    return bytes(buffer.data().data())


def pdf(figure: Figure) -> bytes:
    """One page, as large as the figure."""
    buffer, bounds = QBuffer(), figure.bounds
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(PIXELS_PER_INCH)
    inches = QSizeF(bounds.width, bounds.height) / PIXELS_PER_INCH
    writer.setPageSize(QPageSize(inches, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        painter.translate(-bounds.left, -bounds.top)
        painter.fillRect(qt_rect(bounds), QColor(figure.paper))
        paint(painter, figure)
    return bytes(buffer.data().data())
