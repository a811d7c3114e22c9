"""A figure as a TikZ picture, for \\input in a LaTeX document. It compiles with any engine and any text."""

import re
import unicodedata

from annotator.drawing.geometry import Path, Point
from annotator.drawing.shapes import Box, Figure, Line, Pen, Shape, Text

POINTS_PER_PIXEL = 0.625
"""Sets the words in 10 pt."""

_LARGEST_EXTENT = 16_000
"""TeX reckons with no number above 16,383, so a larger figure is scaled down."""
_LONGEST_TEXT = 500
"""Characters. A text must stay below that width before it is scaled."""

_NOT_IN_OT1 = "„‚«»‹›ÐðÞþĐđŊŋĄąĘęĮįŲųǪǫĦħ˛"
"""pdfLaTeX has these only in the font encoding T1, which a document need not have chosen."""
_SPECIALS = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {chr(code): " " for code in (*range(32), *range(127, 160), 0x2028, 0x2029)}
    | {character: rf"{{\treeencoding {character}}}" for character in _NOT_IN_OT1}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",  # a shorthand under babel
        "`": r"\textasciigrave{}",  # this and the next would form ligatures
        "'": r"\textquotesingle{}",
    }
)
_LIGATURE = re.compile(r"([-,])(?=\1)")

# These hold inside the picture only. They have no parameters, so it can stand in another command's argument.
_BEYOND_ASCII = r"""% pdfLaTeX shows a boxed ? for each character that it lacks.
\def\treeencoding{\ifdefined\Umathchar\else\fontencoding{T1}\selectfont\fi}
\def\TextSymbolUnavailable{\fbox{?}%
  \PackageWarning{tree}{A character is missing: use LuaLaTeX and a font with it}\csname @gobble\endcsname}
\expandafter\let\csname UTFviii@undefined@err\endcsname\TextSymbolUnavailable"""


def tikz(figure: Figure) -> str:
    left, top, right, bottom = figure.bounds
    extent = max(right - left, bottom - top, *map(abs, figure.bounds), 1)
    writer = _Writer(min(1, _LARGEST_EXTENT / extent))
    commands = [writer.command(shape) for shape in figure.shapes]
    colours = [
        rf"\definecolor{{{name}}}{{HTML}}{{{colour[1:].upper()}}}" for colour, name in writer.colours.items()
    ]
    unit = f"{POINTS_PER_PIXEL}pt"
    head = [rf"\begin{{tikzpicture}}[x={unit}, y=-{unit}, line join=round, inner sep=0pt]"]
    if not all(map(str.isascii, commands)):
        head.append(_BEYOND_ASCII)
    return "\n".join([r"% Needs \usepackage{tikz}.", *head, *colours, *commands, r"\end{tikzpicture}", ""])


def _escaped(text: str) -> str:
    text = unicodedata.normalize("NFC", text)  # pdfLaTeX knows no combining accents
    if len(text) > _LONGEST_TEXT:
        text = text[:_LONGEST_TEXT] + "…"
    return _LIGATURE.sub(r"\1\\kern0pt ", text.translate(_SPECIALS))


class _Writer:
    def __init__(self, scale: float) -> None:
        self._scale = scale
        self.colours: dict[str, str] = {}  # each with its name

    def command(self, shape: Shape) -> str:
        if isinstance(shape, Line):
            return rf"\path[{self._paint(shape.fill, shape.pen)}] {self._path(shape.path)};"
        if isinstance(shape, Box):
            left, top, right, bottom = shape.rect
            options = f"{self._paint(shape.fill, shape.pen)}, rounded corners={self._length(shape.radius)}"
            corners = self._point(Point(left, top)), self._point(Point(right, bottom))
            return rf"\path[{options}] {corners[0]} rectangle {corners[1]};"
        return self._node(shape)

    def _node(self, text: Text) -> str:
        size = f"{text.font.size * POINTS_PER_PIXEL:.2f}pt"
        font = rf"\fontsize{{{size}}}{{{size}}}\sffamily"
        font += (r"\bfseries" if text.font.bold else "") + (r"\slshape" if text.font.italic else "")
        colour, content = self._colour(text.colour), _escaped(text.text)
        if self._scale == 1:
            options = rf"anchor=base, text={colour}, font={font}\selectfont"
            return rf"\node[{options}] at {self._point(text.anchor)} {{{content}}};"
        # Thousands of nodes would exhaust TeX's memory. Its fonts have no tiny sizes, so this scales.
        x, y = (f"{each * self._scale:.1f}" for each in text.anchor)
        place = rf"\pgftransformshift{{\pgfpointxy{{{x}}}{{{y}}}}}\pgftransformscale{{{self._scale:.4f}}}"
        return rf"{{{place}\pgftext[base]{{\color{{{colour}}}{font}\selectfont {content}}}}}"

    def _path(self, path: Path) -> str:
        parts = [self._point(path[0][0])]
        for step in path[1:]:
            points = [self._point(point) for point in step]
            parts.append(("-- {}" if len(step) == 1 else ".. controls {} and {} .. {}").format(*points))
        return " ".join(parts)

    def _paint(self, fill: str, pen: Pen | None) -> str:
        options = [f"fill={self._colour(fill)}"] if fill else []
        if pen:
            options += [f"draw={self._colour(pen.colour)}", f"line width={self._length(pen.width)}"]
            if pen.dashes:
                options.append("dash pattern=on {} off {}".format(*map(self._length, pen.dashes)))
        return ", ".join(options)

    def _colour(self, colour: str) -> str:
        return self.colours.setdefault(colour, f"tree{len(self.colours)}")

    def _point(self, point: Point) -> str:
        return f"({point.x * self._scale:.1f},{point.y * self._scale:.1f})"

    def _length(self, pixels: float) -> str:
        return f"{pixels * self._scale * POINTS_PER_PIXEL:.2f}pt"
