"""The three kinds of shape that every renderer draws. Colours are written #rrggbb; "" is none."""

from typing import NamedTuple

from annotator.drawing.geometry import Path, Point, Rect
from annotator.drawing.text import Font


class Pen(NamedTuple):
    colour: str
    width: float = 1.2
    dashes: tuple[float, ...] = ()  # lengths of line and gap in turn


class Line(NamedTuple):
    path: Path
    pen: Pen
    fill: str = ""


class Box(NamedTuple):
    rect: Rect
    radius: float
    fill: str
    pen: Pen | None = None


class Text(NamedTuple):
    text: str
    rect: Rect  # it is centred in this
    font: Font
    colour: str

    @property
    def anchor(self) -> Point:
        """The middle of the baseline."""
        left, top, right, bottom = self.rect
        return Point((left + right) / 2, (top + bottom) / 2 + 0.36 * self.font.size)


Shape = Line | Box | Text


class Figure(NamedTuple):
    shapes: list[Shape]  # from back to front
    bounds: Rect
    paper: str
