"""The columns of one line of NeGra export, as reader and writer both see them."""

import re

STAMP_ATTRIBUTE = "negra_stamp"
"""What followed the id on the #BOS line (editor, date and origin), unless it was the usual zeros."""
USUAL_STAMP = "0 0 0"
ODD_ID = ("negra_id", "kept")
"""The attribute of a tree whose id was no number."""

PHRASE_NUMBER = re.compile(r"#([5-9][0-9]{2}|[1-9][0-9]{3,8})")
MARKUP = re.compile(r"\\*(?:%%|#(?:[0-9]{3,}|BOS|EOS|BOT|EOT|FORMAT)$)")
"""A word that a reader would take for something else. It is written with one more backslash in front."""

_COMMENT = re.compile(r"(?:^|[ \t])%%")


def split_comment(line: str) -> tuple[str, str]:
    if "%%" in line and (match := _COMMENT.search(line)):
        return line[: match.start()], line[match.end() :].strip()
    return line, ""


def columns(code: str) -> list[str]:
    """Runs of tabs or spaces separate columns; but where tabs alone make a whole row, spaces are text."""
    if " " in code and "\t" in code:
        cells = [cell for cell in (cell.strip(" ") for cell in code.split("\t")) if cell]
        if len(cells) >= 5 and is_number(cells[-1]) and not any(" " in cell for cell in cells[2:]):
            return cells
    return list(filter(None, code.replace(" ", "\t").split("\t")))


def is_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 10
