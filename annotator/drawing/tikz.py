"""A figure as a TikZ picture, for \\input in a LaTeX document."""

from annotator.drawing.geometry import Path, Point
from annotator.drawing.shapes import Box, Figure, Line, Pen, Shape

POINTS_PER_PIXEL = 0.625
"""Sets the words in 10 pt."""

_SPECIALS = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {chr(code): " " for code in (*range(32), 127)}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",  # a shorthand under babel
        "`": r"\textasciigrave{}",  # this and the next two would form ligatures
        "'": r"\textquotesingle{}",
        "-": "-{}",
    }
)


def tikz(figure: Figure) -> str:
    names: dict[str, str] = {}
    commands = [_command(shape, names) for shape in figure.shapes]
    colours = [rf"\definecolor{{{name}}}{{HTML}}{{{colour[1:].upper()}}}" for colour, name in names.items()]
    unit = f"{POINTS_PER_PIXEL}pt"
    head = rf"\begin{{tikzpicture}}[x={unit}, y=-{unit}, line join=round, inner sep=0pt]"
    return "\n".join([r"% Needs \usepackage{tikz}.", head, *colours, *commands, r"\end{tikzpicture}", ""])


def _command(shape: Shape, names: dict[str, str]) -> str:
    if isinstance(shape, Line):
        return rf"\path[{_paint(shape.fill, shape.pen, names)}] {_path(shape.path)};"
    if isinstance(shape, Box):
        left, top, right, bottom = shape.rect
        options = f"{_paint(shape.fill, shape.pen, names)}, rounded corners={_length(shape.radius)}"
        return rf"\path[{options}] {_point(Point(left, top))} rectangle {_point(Point(right, bottom))};"
    size = _length(shape.font.size)
    font = rf"\fontsize{{{size}}}{{{size}}}\sffamily" + r"\bfseries" * shape.font.bold
    font += r"\slshape" * shape.font.italic
    options = rf"anchor=base, text={_colour(shape.colour, names)}, font={font}\selectfont"
    return rf"\node[{options}] at {_point(shape.anchor)} {{{shape.text.translate(_SPECIALS)}}};"


def _path(path: Path) -> str:
    parts = [_point(path[0][0])]
    for step in path[1:]:
        points = [_point(point) for point in step]
        parts.append(("-- {}" if len(step) == 1 else ".. controls {} and {} .. {}").format(*points))
    return " ".join(parts)


def _paint(fill: str, pen: Pen | None, names: dict[str, str]) -> str:
    options = [f"fill={_colour(fill, names)}"] if fill else []
    if pen:
        options += [f"draw={_colour(pen.colour, names)}", f"line width={_length(pen.width)}"]
        if pen.dashes:
            options.append("dash pattern=on {} off {}".format(*map(_length, pen.dashes)))
    return ", ".join(options)


def _colour(colour: str, names: dict[str, str]) -> str:
    return names.setdefault(colour, f"tree{len(names)}")


def _point(point: Point) -> str:
    return f"({point.x:.1f},{point.y:.1f})"


def _length(pixels: float) -> str:
    return f"{pixels * POINTS_PER_PIXEL:.2f}pt"
