"""The statistics as one page of shapes, which the window paints and the picture formats write."""

from collections import Counter
from collections.abc import Sequence
from statistics import fmean, median

from annotator.corpus.statistics import LABELS, Statistics
from annotator.drawing.geometry import Point, Rect
from annotator.drawing.palette import Palette
from annotator.drawing.shapes import Box, Figure, Line, Pen, Shape, Text
from annotator.drawing.text import Font, Measure
from annotator.project import Status

WIDTH, MARGIN, GUTTER = 1020.0, 28.0, 40.0
ROW = 19.0
MOST_ACTIONS = 20  # the last column holds all sentences with more
PLOT_HEIGHT = 120.0
_NUMBER, _HEADING, _TEXT, _SMALL = Font(24, bold=True), Font(14, bold=True), Font(12), Font(11)
_LEFT, _CENTRE, _RIGHT = 0.0, 0.5, 1.0


def page(statistics: Statistics, measure: Measure, palette: Palette) -> Figure:
    sheet = _PageBuilder(measure, palette)
    top = sheet.totals(statistics, MARGIN)
    top = sheet.progress(statistics, top + 26) + 24
    top = sheet.effort(statistics.actions, top) + 24  # before the labels, whose lists can be long
    areas = zip(LABELS.items(), _columns(len(LABELS), top), strict=True)
    bottom = max(sheet.frequencies(title, statistics.labels[name], area) for (name, title), area in areas)
    return Figure(sheet.shapes, Rect(0, 0, WIDTH, bottom + MARGIN), palette.paper)


def _columns(count: int, top: float, height: float = 0) -> list[Rect]:
    step = (WIDTH - 2 * MARGIN + GUTTER) / count
    return [
        Rect(MARGIN + n * step, top, MARGIN + (n + 1) * step - GUTTER, top + height) for n in range(count)
    ]


def _round_above(value: float) -> int:
    """The top of an axis, which can be halved."""
    return min(n for power in range(12) for step in (2, 4, 6, 8, 10) if (n := int(step * 10**power)) >= value)


class _PageBuilder:
    """A method that returns a number returns where its part ends."""

    def __init__(self, measure: Measure, palette: Palette) -> None:
        self.shapes: list[Shape] = []
        self._measure, self._palette = measure, palette

    def _write(
        self, text: str, x: float, y: float, font: Font = _TEXT, align: float = _LEFT, room: float = WIDTH
    ) -> float:
        text = text[:200]
        while self._measure(text, font) > room and len(text) > 2:
            text = text[:-2] + "…"
        width = self._measure(text, font)
        ink = self._palette.faint if font is _SMALL else self._palette.ink
        self.shapes.append(
            Text(text, Rect.around(Point(x + (0.5 - align) * width, y), width, ROW), font, ink)
        )
        return x + (1 - align) * width

    def _heading(self, title: str, remark: str, x: float, top: float) -> float:
        self._write(remark, self._write(title, x, top + 8, _HEADING) + 10, top + 9, _SMALL)
        return top + 26

    def _polyline(self, points: Sequence[Point], pen: Pen) -> None:
        self.shapes.append(Line(tuple((point,) for point in points), pen))

    def totals(self, statistics: Statistics, top: float) -> float:
        done = next(iter(statistics.progress.values()))[Status.DONE]
        figures = {
            "sentences": f"{statistics.sentences:,}",
            "words": f"{statistics.words:,}",
            "done": f"{100 * done // max(statistics.sentences, 1)}%",
            "agreed": f"{statistics.agreed:,}",
            "actions per sentence": f"{fmean(statistics.actions):.1f}" if statistics.actions else "–",
        }
        for (title, value), area in zip(figures.items(), _columns(len(figures), top, 66), strict=True):
            tile = area._replace(right=min(area.right + GUTTER - 12, WIDTH - MARGIN))
            self.shapes.append(Box(tile, 8, self._palette.panel))
            self._write(value, tile.left + 14, top + 24, _NUMBER)
            self._write(title, tile.left + 14, top + 49, _SMALL)
        return top + 66

    def progress(self, statistics: Statistics, top: float) -> float:
        palette = self._palette
        fills = {
            Status.DONE: palette.secondary,
            Status.IN_PROGRESS: palette.proposed,
            Status.FLAGGED: palette.different,
            Status.UNTOUCHED: palette.border,
        }
        y = self._heading("Progress", "", MARGIN, top)
        left = MARGIN + min(
            160, max(self._measure(name, _TEXT) + 14 * bool(name) for name in statistics.progress)
        )
        for name, counts in statistics.progress.items():
            self._write(name, MARGIN, y + 7, room=150)
            x = legend = left
            for status, fill in fills.items():
                if width := counts[status] / max(statistics.sentences, 1) * (WIDTH - MARGIN - left):
                    self.shapes.append(Box(Rect(x, y, x + max(width - 1.5, 1), y + 14), 2, fill))
                x += width
                self.shapes.append(Box(Rect.around(Point(legend + 4, y + 26), 8, 8), 2, fill))
                self._write(f"{counts[status]:,} {status}", legend + 13, y + 26, _SMALL)
                legend += 140
            y += 44
        return y - 12

    def frequencies(self, title: str, counts: Counter[str], area: Rect) -> float:
        y = self._heading(title, f"{len(counts):,} different", area.left, area.top) + ROW / 2
        rows = counts.most_common()
        widest = max((self._measure(label[:200], _TEXT) for label in counts), default=0)
        label_room = min(max(widest, 40), area.width / 2)
        left, room = area.left + label_room + 8, area.width - label_room - 8 - 56
        for label, count in rows:
            right = left + max(room * count / rows[0][1], 1)
            self._write(label, area.left, y, room=label_room)
            self.shapes.append(Box(Rect(left, y - 6, right, y + 6), 2, self._palette.proposed))
            self._write(f"{count:,}", right + 6, y, _SMALL)
            y += ROW
        return y - ROW / 2

    def effort(self, actions: Sequence[int], top: float) -> float:
        if not actions:
            return self._heading("Actions per sentence", "shown once a sentence is marked done", MARGIN, top)
        first, second = _columns(2, top + 34, PLOT_HEIGHT)
        self._heading("Actions per sentence", f"done sentences; median {median(actions):g}", first.left, top)
        self._histogram(actions, first._replace(left=first.left + 36))
        window = max(1, len(actions) // 10)
        self._heading(
            "As the work went on", f"mean actions over {window:,} sentences" * (window > 1), second.left, top
        )
        self._trend(actions, window, second._replace(left=second.left + 36))
        return first.bottom + 18

    def _grid(self, area: Rect, highest: float) -> float:
        """Returns the height of one unit."""
        limit = _round_above(highest)
        for value in (0, limit // 2, limit):
            y = area.bottom - area.height * value / limit
            self._polyline([Point(area.left, y), Point(area.right, y)], Pen(self._palette.border, 1))
            self._write(f"{value:,}", area.left - 6, y, _SMALL, _RIGHT)
        return area.height / limit

    def _histogram(self, actions: Sequence[int], area: Rect) -> None:
        counts = Counter(min(number, MOST_ACTIONS) for number in actions)
        numbers = range(1, max(10, *counts) + 1)
        unit, step = self._grid(area, max(counts.values())), area.width / len(numbers)
        for number in numbers:
            x = area.left + (number - 0.5) * step
            if counts[number]:
                bar = Rect(x - 0.4 * step, area.bottom - unit * counts[number], x + 0.4 * step, area.bottom)
                self.shapes.append(Box(bar, 2, self._palette.secondary))
            self._write(f"{number}{'+' * (number == MOST_ACTIONS)}", x, area.bottom + 12, _SMALL, _CENTRE)

    def _trend(self, actions: Sequence[int], window: int, area: Rect) -> None:
        ends = sorted({*range(window, len(actions), len(actions) // 100 + 1), len(actions)})
        means = [fmean(actions[end - window : end]) for end in ends]
        unit = self._grid(area, max(means))
        points = [
            Point(area.left + area.width * end / len(actions), area.bottom - unit * mean)
            for end, mean in zip(ends, means, strict=True)
        ]
        self._polyline(points, Pen(self._palette.secondary, 2))
        self.shapes.append(Box(Rect.around(points[-1], 7, 7), 3.5, self._palette.secondary))
        self._write("first sentence done", area.left, area.bottom + 12, _SMALL)
        self._write(f"{len(actions):,}", area.right, area.bottom + 12, _SMALL, _RIGHT)
