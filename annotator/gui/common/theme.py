"""Light and dark: the widgets in the colours of the drawings."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from annotator.drawing.palette import DARK, LIGHT, Palette

_STYLE = """
QMenuBar {{ background: {panel}; border-bottom: 1px solid {border}; padding: 2px; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QSplitter::handle {{ background: {border}; }}
QLineEdit {{ background: {paper}; border: 1px solid {border}; border-radius: 5px; padding: 4px 6px; }}
QLineEdit:focus {{ border-color: {proposed}; }}
QPushButton {{ background: {paper}; border: 1px solid {border}; border-radius: 5px; padding: 5px 12px; }}
QPushButton:hover, QPushButton:focus, QPushButton:default {{ border-color: {proposed}; }}
QPushButton:pressed, QPushButton:checked {{ background: {selected_tint}; }}
QPushButton#primary {{ background: {proposed}; border-color: {proposed}; color: {paper}; }}
QPushButton:disabled {{ color: {border}; }}
QPushButton#link {{ border: 1px solid transparent; background: none; color: {proposed}; text-align: left; }}
QPushButton#link:hover, QPushButton#link:focus {{ background: {selected_tint}; }}
QPushButton#tile {{ padding: 22px 14px; border-radius: 8px; background: {panel}; }}
QCheckBox::indicator:unchecked, QRadioButton::indicator:unchecked {{
    width: 12px; height: 12px; background: {paper}; border: 1px solid {line}; border-radius: 2px;
}}
QRadioButton::indicator:unchecked {{ border-radius: 7px; }}
QProgressBar {{ background: {border}; border: none; border-radius: 2px; min-height: 5px; }}
QProgressBar::chunk {{ background: {secondary}; border-radius: 2px; }}
QScrollBar {{ background: none; border: none; }}
QScrollBar:horizontal {{ height: 11px; }}
QScrollBar:vertical {{ width: 11px; }}
QScrollBar::handle {{ background: {border}; border-radius: 3px; margin: 2px; }}
QScrollBar::handle:disabled {{ background: none; }}
QScrollBar::handle:hover {{ background: {line}; }}
QScrollBar::handle:horizontal {{ min-width: 30px; }}
QScrollBar::handle:vertical {{ min-height: 30px; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: none; }}
#faint {{ color: {faint}; }}
#heading {{ color: {faint}; font-weight: bold; }}
#warning {{ color: {different}; }}
#sheet, #sheet QScrollBar {{ background: {paper}; }}
#rule {{ background: {border}; }}
#header {{ background: {paper}; border-bottom: 1px solid {border}; }}
#hints {{ background: {panel}; border-top: 1px solid {border}; }}
#notice {{ background: {panel}; border: 1px solid {line}; border-radius: 6px; padding: 6px 12px; }}
#question {{ background: {proposed_tint}; border: 1px solid {proposed}; border-radius: 7px; }}
#card, #results {{ background: {paper}; border: 1px solid {border}; border-radius: 6px; }}
#results QHeaderView, #results QScrollBar {{ background: transparent; }}
#results QHeaderView::section {{
    background: transparent; color: {faint}; padding: 3px 7px;
    border: none; border-bottom: 1px solid {border};
}}
QPushButton#primary:disabled {{ background: {border}; border-color: {border}; color: {faint}; }}
QPushButton#tab {{ border: none; border-bottom: 2px solid transparent; border-radius: 0; background: none; }}
QPushButton#tab:hover {{ color: {proposed}; }}
QPushButton#tab:checked {{ color: {proposed}; border-bottom-color: {proposed}; }}
#chooser {{ background: {paper}; border: 1px solid {line}; border-radius: 7px; }}
"""

_current = LIGHT


def colours() -> Palette:
    return _current


def apply_theme(name: str) -> None:
    """`name` is "light", "dark" or "system"."""
    global _current  # like Qt's own palette, it is one for the whole application
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _current = DARK if name == "dark" or (name != "light" and system_is_dark) else LIGHT
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    style = _STYLE.format(**_current._asdict())
    if application.styleSheet() != style:
        application.setStyleSheet("")
        application.setStyle("Fusion")
        application.setPalette(_qt_palette(_current))
        application.setStyleSheet(style)


def _qt_palette(palette: Palette) -> QPalette:
    role = QPalette.ColorRole
    result = QPalette(QColor(palette.panel), QColor(palette.panel))
    texts = (role.WindowText, role.Text, role.ButtonText)
    for colour, roles in (
        (palette.paper, (role.Base, role.ToolTipBase)),
        (palette.panel, (role.AlternateBase,)),
        (palette.ink, (*texts, role.HighlightedText, role.ToolTipText)),
        (palette.faint, (role.PlaceholderText,)),
        (palette.selected_tint, (role.Highlight,)),
        (palette.proposed, (role.Link, role.Accent)),
    ):
        for each in roles:
            result.setColor(each, QColor(colour))
    for each in texts:
        result.setColor(
            QPalette.ColorGroup.Disabled, each, QColor(palette.line).lighter(140 if palette is LIGHT else 75)
        )
    return result
