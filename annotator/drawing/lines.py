"""The lines of a picture: square branches that hop over those they cross, and arcs."""

import math
from collections.abc import Sequence
from functools import lru_cache

from annotator.drawing.geometry import Path, Point, Rect, point_on_curve

CORNER = 7.0
HOP = 5.0
ARROW = 8.0


@lru_cache(maxsize=2_000)
def branch(foot: Point, bar_y: float, end_x: float, crossed: tuple[float, ...], rounded: bool) -> Path:
    """Up from a child to its parent's bar, and along the bar to `end_x`, hopping over each x in `crossed`."""
    corner = Point(foot.x, bar_y)
    if end_x == foot.x:
        return (foot,), (corner,)
    way = math.copysign(1.0, end_x - foot.x)
    steps: list[tuple[Point, ...]] = [(foot,)]
    if rounded and abs(end_x - foot.x) > CORNER:
        steps += [(Point(foot.x, bar_y + CORNER),), (corner, corner, Point(foot.x + way * CORNER, bar_y))]
    else:
        steps.append((corner,))
    hops = [x for x in crossed if (x - foot.x) * (end_x - x) > 0]
    for x in sorted(hops, reverse=way < 0):
        before, after, crest = x - way * HOP, x + way * HOP, bar_y - 1.4 * HOP
        steps += [(Point(before, bar_y),), (Point(before, crest), Point(after, crest), Point(after, bar_y))]
    return (*steps, (Point(end_x, bar_y),))


def triangle(apex: Point, left: float, right: float, base_y: float) -> Path:
    return ((apex,), (Point(left, base_y),), (Point(right, base_y),), (apex,))


def arc(source: Rect, target: Rect) -> tuple[Point, Point, Point, Point]:
    """A Bézier curve from the shoulder of one node to that of another, clear of their own branches."""
    way = math.copysign(1.0, target.centre.x - source.centre.x)
    start = Point(source.centre.x + way * min(9.0, source.width / 3), source.top)
    end = Point(target.centre.x - way * min(9.0, target.width / 3), target.top)
    reach = max(abs(end.x - start.x), 90.0)
    crest = min(start.y, end.y) - 22 - min(reach / 12, 36)
    return start, Point(start.x + way * reach / 5, crest), Point(end.x - way * reach / 4, crest), end


def arrowhead(before: Point, tip: Point) -> Path:
    angle = math.atan2(before.y - tip.y, before.x - tip.x)
    one, other = (
        Point(tip.x + ARROW * math.cos(angle + spread), tip.y + ARROW * math.sin(angle + spread))
        for spread in (-0.42, 0.42)
    )
    return ((tip,), (one,), (other,), (tip,))


def free_spot(curve: Sequence[Point], width: float, height: float, taken: Sequence[Rect]) -> Rect:
    """Room for a label on a curve, as near its middle as may be; failing that, above the middle."""
    start, first, second, end = curve
    left, right = min(point.x for point in curve) - width, max(point.x for point in curve) + width
    lowest = max(point.y for point in curve) + height
    taken = [rect for rect in taken if rect.top < lowest and rect.left < right and left < rect.right]

    def at(t: float) -> Rect:
        return Rect.around(point_on_curve(start, first, second, end, t), width, height)

    def is_free(spot: Rect) -> bool:
        return not any(map(spot.grown(2, 1).overlaps, taken))

    along = (at(0.5 + side * step / 20) for step in range(9) for side in (1, -1))
    spot = next(filter(is_free, along), at(0.5))
    while not is_free(spot):
        spot = spot._replace(top=spot.top - height / 2, bottom=spot.bottom - height / 2)
    return spot
