"""Labels at the edge of the view, for the phrases that reach into it from outside."""

from collections.abc import Iterator, Mapping

from annotator.drawing import text
from annotator.drawing.captions import PHRASE_HEIGHT
from annotator.drawing.geometry import Point, Rect
from annotator.drawing.layout import Layout
from annotator.drawing.palette import Palette
from annotator.drawing.shapes import Box, Pen, Shape, Text
from parsers.trees import Phrase

GAP = 3.0


def pinned(layout: Layout, view: Rect) -> dict[int, Rect]:
    """For each phrase whose oval is out of view while one of its branches is in it: a place for its label."""
    places: dict[int, Rect] = {}
    for phrase in () if layout.is_indented else reversed(list(layout.tree.walk())):
        if not isinstance(phrase, Phrase) or not _reaches_into(layout, phrase, view):
            continue
        box = layout.boxes[phrase.id]
        room = view.grown(-box.width / 2 - GAP, -box.height / 2 - GAP)
        centre = Point(max(room.left, min(box.centre.x, room.right)), max(room.top, box.centre.y))
        step = GAP if centre.x < view.centre.x else -GAP
        while any(
            Rect.around(centre, box.width + GAP, box.height).overlaps(each) for each in places.values()
        ):
            centre = Point(centre.x + step, centre.y)
        places[phrase.id] = Rect.around(centre, box.width, box.height)
    return places


def _reaches_into(layout: Layout, phrase: Phrase, view: Rect) -> bool:
    box = layout.boxes[phrase.id]
    if view.contains(centre := box.centre) or centre.y > view.bottom:
        return False
    lefts, tops, rights, _ = zip(
        box, *[layout.boxes[child.id] for child in layout.tree.children(phrase.id)], strict=True
    )
    return view.overlaps(Rect(min(lefts), min(tops), max(rights), max(box.bottom, *tops)))


def pinned_shapes(layout: Layout, places: Mapping[int, Rect], palette: Palette) -> Iterator[Shape]:
    for phrase_id, place in places.items():
        yield Box(place, PHRASE_HEIGHT / 4, palette.panel, Pen(palette.faint, 1))
        yield Text(layout.tree.nodes[phrase_id].label, place, text.CATEGORY, palette.faint)
