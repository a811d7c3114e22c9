"""A figure as SVG, with its words as real text."""

import re
from xml.sax.saxutils import escape, quoteattr

from annotator.drawing.geometry import Path
from annotator.drawing.shapes import Box, Figure, Line, Pen, Shape

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def svg(figure: Figure, font_family: str) -> str:
    """`font_family` is the one that the layout was measured in."""
    bounds = figure.bounds
    families = quoteattr(f"'{font_family}', sans-serif")
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{bounds.width:.1f}" height="{bounds.height:.1f}"'
        f' viewBox="{bounds.left:.1f} {bounds.top:.1f} {bounds.width:.1f} {bounds.height:.1f}"'
        f' font-family={families} text-anchor="middle" stroke-linejoin="round">'
    )
    elements = map(_element, [Box(bounds, 0, figure.paper), *figure.shapes])
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', head, *elements, "</svg>", ""])


def _element(shape: Shape) -> str:
    if isinstance(shape, Line):
        return f'<path d="{_path(shape.path)}" {_paint(shape.fill, shape.pen)}/>'
    if isinstance(shape, Box):
        rect = shape.rect
        return (
            f'<rect x="{rect.left:.1f}" y="{rect.top:.1f}" width="{rect.width:.1f}"'
            f' height="{rect.height:.1f}" rx="{shape.radius:g}" {_paint(shape.fill, shape.pen)}/>'
        )
    (x, y), font = shape.anchor, shape.font
    style = ' font-weight="bold"' * font.bold + ' font-style="italic"' * font.italic
    content = escape(_NOT_IN_XML.sub("\ufffd", shape.text))
    return (
        f'<text x="{x:.1f}" y="{y:.1f}" font-size="{font.size}"{style} fill="{shape.colour}">{content}</text>'
    )


def _path(path: Path) -> str:
    commands = ["M", *("L" if len(step) == 1 else "C" for step in path[1:])]
    points = (" ".join(f"{x:.1f},{y:.1f}" for x, y in step) for step in path)
    return " ".join(command + step for command, step in zip(commands, points, strict=True))


def _paint(fill: str, pen: Pen | None) -> str:
    paint = f'fill="{fill or "none"}"'
    if pen:
        paint += f' stroke="{pen.colour}" stroke-width="{pen.width:g}"'
        if pen.dashes:
            paint += f' stroke-dasharray="{" ".join(f"{length:g}" for length in pen.dashes)}"'
    return paint
