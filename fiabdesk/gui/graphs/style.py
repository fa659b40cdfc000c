"""How graphs look. They are on white paper in every theme, as they will be in a report."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QPen
from PySide6.QtWidgets import QApplication

from fiabdesk.results.figure import NEUTRAL

PAPER = "#ffffff"
INK = "#1c2530"
MUTED = "#5d6975"
FRAME = "#9aa4ae"
GRID = ("#d8dde3", "#eceff2")  # under labelled ticks, and under the others
RULING = (("#5fa88c", 0.9), ("#8fc7b0", 0.6), ("#bfe0d2", 0.45))  # the green of printed papers

# Okabe and Ito's palette, which the colour-blind can tell apart.
_SERIES = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")


def colour(series: int, alpha: int = 255) -> QColor:
    chosen = QColor(MUTED if series == NEUTRAL else _SERIES[series % len(_SERIES)])
    chosen.setAlpha(alpha)
    return chosen


def pen(ink: QColor | str, width: float = 1.0, dashed: bool = False) -> QPen:
    """Never cosmetic, so that it scales in pictures and stays right in vector files."""
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return QPen(QColor(ink), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)


def font(scale: float = 1.0, bold: bool = False) -> QFont:
    """Sized in pixels, so that a picture at any resolution has the layout of the screen."""
    chosen = QFont(QApplication.font())
    chosen.setPixelSize(round(12 * scale))
    chosen.setBold(bold)
    return chosen
