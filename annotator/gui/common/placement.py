"""Where to put a pop-up, so that it is near what it is about and does not hide that."""

from PySide6.QtCore import QPoint, QRect, QSize

GAP = 8
MARGIN = 4


def place_beside(size: QSize, node: QRect, context: QRect, room: QRect) -> QPoint:
    """Inside the `room` and off the `node`. It hides as little of the `context` as it can, and stays near."""
    room = room.adjusted(MARGIN, MARGIN, -MARGIN, -MARGIN)

    def inside(left: int, top: int) -> QRect:
        left = max(room.left(), min(left, room.right() - size.width()))
        return QRect(QPoint(left, max(room.top(), min(top, room.bottom() - size.height()))), size)

    def hidden(place: QRect, what: QRect) -> int:
        overlap = place.intersected(what)
        return overlap.width() * overlap.height()

    places = [
        place
        for avoided in (context.united(node), node)
        for place in (
            inside(node.left() - 2 * GAP, avoided.bottom() + GAP),
            inside(node.left() - 2 * GAP, avoided.top() - GAP - size.height()),
            inside(avoided.right() + GAP, node.top() - 4 * GAP),
            inside(avoided.left() - GAP - size.width(), node.top() - 4 * GAP),
        )
    ]

    def cost(place: QRect) -> tuple[int, int, int]:
        field = QPoint(place.center().x(), place.top())
        return hidden(place, node), hidden(place, context), (field - node.center()).manhattanLength()

    return min(places, key=cost).topLeft()
