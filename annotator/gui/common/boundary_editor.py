"""A text with a sentence on each line, in which only the boundaries of words and sentences can change."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QEvent, QPoint, QRect, QRectF, QRegularExpression, Qt
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QSyntaxHighlighter,
    QTextCharFormat,
    QTextCursor,
    QTextOption,
)
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from annotator.gui.common import theme

WORD_HELP = "Click inside a word to split it, or between two to join them. Keys: Space and Backspace."
SENTENCE_HELP = (
    "Right-click to begin a sentence there, or at its start to join it. Keys: Enter and Backspace."
)
COUNTING_HELP = "Or type the length of each word in turn: 2 marks the next two characters as a word."

_SPACE, _BREAK = " ", "\u2029"  # how Qt holds the end of a line
_SPACES, _WORDS = QRegularExpression(" "), QRegularExpression("[^ ]+")
_ENLARGEMENT, _SPACE_ENLARGEMENT = 1.35, 1.5
_SPACE_WIDTH = 150  # per cent
_NUMBERS_WIDTH = 46
_REACH = 24  # pixels; a click further from the text only moves the cursor
_Move, _KEEP = QTextCursor.MoveOperation, QTextCursor.MoveMode.KeepAnchor


class _WideSpaces(QSyntaxHighlighter):
    """A font's own word spacing has no effect between ideographs."""

    def highlightBlock(self, text: str) -> None:
        wide = QTextCharFormat()
        wide.setFontPointSize(self.document().defaultFont().pointSizeF() * _SPACE_ENLARGEMENT)
        wide.setFontLetterSpacing(_SPACE_WIDTH)
        matches = _SPACES.globalMatch(text)
        while matches.hasNext():
            self.setFormat(matches.next().capturedStart(), 1, wide)


class _Numbers(QWidget):
    """They tell a new sentence from a wrapped line."""

    def __init__(self, editor: "BoundaryEditor") -> None:
        super().__init__(editor)
        self._editor = editor

    def paintEvent(self, _event: QPaintEvent) -> None:
        editor, alignment = self._editor, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        block = editor.firstVisibleBlock()
        with QPainter(self) as painter:
            painter.setPen(QColor(theme.colours().faint))
            while block.isValid() and (line := editor.cursorRect(QTextCursor(block))).top() < self.height():
                area = QRect(0, line.top(), self.width() - 6, line.height())
                painter.drawText(area, alignment, str(block.blockNumber() + 1))
                block = block.next()


class BoundaryEditor(QPlainTextEdit):
    """Positions are those of Qt, which keeps a letter together with its accents."""

    def __init__(self, splits_sentences: bool) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self._splits_sentences = splits_sentences
        self.is_locked = False  # it only shows the words
        self._pointed: QRect | None = None  # where a click would act
        self.setAccessibleName("Sentences and their words")
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByKeyboard)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setCursorWidth(2)
        self.setMouseTracking(True)
        self.setWordWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        self._numbers = _Numbers(self)
        self._numbers.setFont(font := self.font())
        self._numbers.setVisible(splits_sentences)
        font.setPointSizeF(font.pointSizeF() * _ENLARGEMENT)
        self.document().setDefaultFont(font)
        self.setViewportMargins(_NUMBERS_WIDTH if splits_sentences else 0, 0, 0, 0)
        self.updateRequest.connect(lambda *_: self._numbers.update())
        self._spaces = _WideSpaces(self.document())

    def lines(self) -> list[str]:
        text = self.document().toRawText()  # unlike the plain text, it keeps no-break spaces
        return text.split(_BREAK) if text else []

    def set_lines(self, lines: Sequence[str]) -> None:
        scrolled = self.verticalScrollBar().value()
        self.setPlainText("\n".join(lines))
        self.document().setUndoRedoEnabled(True)
        self.verticalScrollBar().setValue(scrolled)
        self._skip_punctuation()

    # Boundaries

    def _boundary(self, position: int) -> tuple[int, str]:
        """The place of the space or line break that touches this position, and which it is; or "" there."""
        for place in (position - 1, position):
            if (sign := self.document().characterAt(place)) in (_SPACE, _BREAK):
                return place, sign
        return position, ""

    def _put(self, position: int, sign: str) -> None:
        """Make the boundary at this position a space, a line break or none. The cursor goes behind it."""
        cursor = self.textCursor()
        place, present = self._boundary(position)
        is_inside = 0 < place < self.document().characterCount() - 1
        cursor.setPosition(position)
        if is_inside and not self.is_locked:
            cursor.setPosition(place)
            cursor.setPosition(place + len(present), _KEEP)
            if sign != present:
                cursor.beginEditBlock()  # each is a step of its own to undo
                cursor.insertText(sign)
                cursor.endEditBlock()
            cursor.clearSelection()
        self.setTextCursor(cursor)

    def _split_word(self, position: int) -> None:
        self._put(position, self._boundary(position)[1] or _SPACE)

    def _join(self, position: int) -> None:
        """Sentences become one, and their words stay apart."""
        self._put(position, _SPACE if self._boundary(position)[1] == _BREAK else "")

    def _is_at_word_end(self, cursor: QTextCursor) -> bool:
        return self.document().characterAt(cursor.position()) in (_SPACE, _BREAK)

    def _mark_word(self, length: int) -> None:
        cursor = self.textCursor()
        if self._is_at_word_end(cursor):
            cursor.movePosition(_Move.NextCharacter)
        for _ in range(length):
            if not self._is_at_word_end(cursor):
                cursor.movePosition(_Move.NextCharacter)
        self._split_word(cursor.position())
        self._skip_punctuation()

    def _skip_punctuation(self) -> None:
        """It is split off already."""
        cursor = self.textCursor()
        while not cursor.atEnd():
            cursor.movePosition(_Move.NextCharacter, _KEEP)
            if (character := cursor.selectedText()[:1]).isalnum():
                return
            cursor.clearSelection()
            if character in (_SPACE, _BREAK) or cursor.atEnd():
                self.setTextCursor(cursor)

    def _back(self) -> None:
        """Join, and go to the word's start, from where its length can be typed again."""
        sign = self._boundary(position := self.textCursor().position())[1]
        self._join(position)
        cursor = self.textCursor()
        while sign != _BREAK and not cursor.atBlockStart():
            if self.document().characterAt(cursor.position() - 1) == _SPACE:
                break
            cursor.movePosition(_Move.PreviousCharacter)
        self.setTextCursor(cursor)

    # Qt's events

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, position = event.key(), self.textCursor().position()
        is_plain = not event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if event.matches(QKeySequence.StandardKey.Undo):
            self.undo()
        elif event.matches(QKeySequence.StandardKey.Redo):
            self.redo()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._put(position, _BREAK) if self._splits_sentences and is_plain else event.ignore()
        elif key == Qt.Key.Key_Space:
            self._split_word(position)
        elif key == Qt.Key.Key_Backspace:
            self._back()
        elif key == Qt.Key.Key_Delete:
            self._join(position)
        elif is_plain and len(event.text()) == 1 and event.text().isdecimal() and int(event.text()):
            self._mark_word(int(event.text()))
        else:
            super().keyPressEvent(event)

    def _position_at(self, point: QPoint) -> int | None:
        cursor = self.cursorForPosition(point)
        is_near = self.cursorRect(cursor).adjusted(-_REACH, 0, _REACH, 0).contains(point)
        return cursor.position() if is_near and not self.is_locked else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        position = self._position_at(point)
        sign = _BREAK if position is None else self._boundary(position)[1]
        is_for_sentence = event.button() == Qt.MouseButton.RightButton
        if position is not None and is_for_sentence and self._splits_sentences:
            self._put(position, _SPACE if sign == _BREAK else _BREAK)
        elif position is not None and event.button() == Qt.MouseButton.LeftButton and sign != _BREAK:
            self._put(position, "" if sign else _SPACE)
        else:
            self.setTextCursor(self.cursorForPosition(point))
        self._point_at(None)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Quick clicks in two neighbouring places are two clicks."""
        self.mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._point_at(self._position_at(event.position().toPoint()))

    def leaveEvent(self, _event: QEvent) -> None:
        self._point_at(None)

    def _point_at(self, position: int | None) -> None:
        """A bar shows where a click would split, and a filled gap what it would join."""
        self._pointed = None
        if position is not None and position > 0 and (found := self._boundary(position))[1] != _BREAK:
            cursor = self.textCursor()
            cursor.setPosition(found[0])
            before = self.cursorRect(cursor)
            cursor.setPosition(found[0] + len(found[1]))
            after = self.cursorRect(cursor)
            self._pointed = before.united(after) if before.top() == after.top() else before
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.colours().selected_tint))
            for box in self._word_boxes(event.rect()):
                painter.drawRoundedRect(box.adjusted(-2, 0, 2, 0), 4, 4)
            if self._pointed:
                painter.fillRect(self._pointed, QColor(theme.colours().different))
        super().paintEvent(event)

    def _word_boxes(self, area: QRect) -> Iterator[QRectF]:
        """From the glyphs, which holds for text of mixed direction too."""
        block = self.firstVisibleBlock()
        while block.isValid():
            corner = self.blockBoundingGeometry(block).topLeft() + self.contentOffset()
            if corner.y() > area.bottom():
                return
            layout, text = block.layout(), block.text()
            for line in map(layout.lineAt, range(layout.lineCount())):
                if not line.rect().translated(corner).intersects(area):
                    continue
                words = _WORDS.globalMatch(text, line.textStart())
                while (
                    words.hasNext()
                    and (word := words.next()).capturedStart() < line.textStart() + line.textLength()
                ):
                    box = QRectF()
                    for run in line.glyphRuns(word.capturedStart(), word.capturedLength()):
                        box |= run.boundingRect()
                    yield box.translated(corner)
            block = block.next()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._point_at(None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        inside = self.contentsRect()
        self._numbers.setGeometry(inside.left(), inside.top(), _NUMBERS_WIDTH, inside.height())
