"""Figures as pictures."""

import os
from pathlib import Path

from PySide6.QtCore import QBuffer, QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QApplication

from fiabdesk import storage
from fiabdesk.gui.graphs.canvas import Canvas
from fiabdesk.language import _
from fiabdesk.refusal import Refusal
from fiabdesk.results.figure import Figure, Ranges

PAGE = QSize(720, 480)  # in screen pixels, of which an inch holds 96
_DPI = 300


def paint_figure(painter: QPainter, target: QRectF, figure: Figure, ranges: Ranges = ()) -> None:
    """Lay the figure out at one size, whatever the window's, and paint it into `target`."""
    canvas = Canvas()
    canvas.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    canvas.resize(PAGE)
    canvas.show_figure(figure)
    canvas.show()
    for view, (across, down) in zip(canvas.views, ranges, strict=False):
        view.setRange(xRange=across, yRange=down, padding=0)
    for _pass in range(3):  # an axis fits its labels, which moves its neighbours
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
    canvas.scene().render(painter, target, QRectF(0, 0, PAGE.width(), PAGE.height()))
    canvas.hide()
    canvas.deleteLater()


def image(figure: Figure, ranges: Ranges = ()) -> QImage:
    picture = QImage(PAGE * (_DPI / 96), QImage.Format.Format_RGB32)
    picture.fill(Qt.GlobalColor.white)
    with QPainter(picture) as painter:
        paint_figure(painter, QRectF(picture.rect()), figure, ranges)
    picture.setDotsPerMeterX(round(_DPI / 0.0254))
    picture.setDotsPerMeterY(round(_DPI / 0.0254))
    return picture


def png(picture: QImage) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    picture.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def save(figure: Figure, path: Path, ranges: Ranges = ()) -> None:
    if path.suffix.lower() != ".png":
        raise Refusal(_("A graph is saved as a .png file. Give the file that extension."))
    storage.write(path, png(image(figure, ranges)))


def save_without_window(figure: Figure, path: Path) -> None:
    if QApplication.instance() is None:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        QApplication([])
    save(figure, path)
