"""Laying sections of HTML out on pages, for a PDF or a printer."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QEventLoop, QIODevice, QLocale, QMarginsF, QRectF, Qt, QUrl
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QFont,
    QFontMetrics,
    QImage,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextDocument,
    QTextOption,
)
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from ccq_desktop.gui.common.dialogs import using
from ccq_desktop.gui.common.tasks import wait_for
from ccq_desktop.model.numbers import counted
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.result import Progress, Report, Stop, StoppedError
from ccq_desktop.version import NAME

_POINTS, _LETTER_POINTS = 9, (11, 10, 9, 8)
_MARGINS, _LETTER_MARGINS = QMarginsF(16, 16, 16, 12), QMarginsF(24, 24, 24, 12)
_FOOTER_INCHES = 0.35
_LETTER_COUNTRIES = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)


class _Page(NamedTuple):
    document: QTextDocument
    within: int  # which of the document's pages, from 0
    footer: str


def pdf(
    title: str,
    sections: Iterable[str],
    images: Mapping[str, QImage],
    progress: Report,
    stop: Stop,
    *,
    letters: bool = False,
) -> bytes:
    """Safe on a worker thread. `letters` are in larger type, are not numbered, and shrink to fit a page each."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator(NAME)
    writer.setResolution(288)
    letter = QLocale().territory() in _LETTER_COUNTRIES
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4))
    writer.setPageMargins(_LETTER_MARGINS if letters else _MARGINS, QPageLayout.Unit.Millimeter)
    _events = QEventLoop()  # a document starts timers, which a worker thread has only with this
    _paint(writer, _pages(writer, title, sections, images, stop, letters), progress, stop)
    return bytes(buffer.data().data())


def print_out(parent: QWidget, title: str, sections: Iterable[str]) -> None:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(title)
    if sys.platform == "win32" and printer.outputFormat() != QPrinter.OutputFormat.NativeFormat:
        # There Qt's dialog would not open, and would say nothing.
        raise refusal("This computer has no printer.", "Add one in Windows' settings, or export a PDF.")
    with using(QPrintDialog(printer, parent)) as dialog:
        if dialog.exec():
            wait_for(parent, "Printing", partial(print_on, printer, title, sections))


def print_on(printer: QPrinter, title: str, sections: Iterable[str], progress: Report, stop: Stop) -> None:
    """Qt leaves the dialog's range and order to the program, and the copies too where the printer makes none."""
    printer.setPageMargins(_MARGINS, QPageLayout.Unit.Millimeter)
    _events = QEventLoop()
    pages = list(_pages(printer, title, sections, {}, stop))
    ranges, count = printer.pageRanges(), len(pages)
    if printer.printRange() == QPrinter.PrintRange.PageRange and not ranges.isEmpty():
        pages = [page for number, page in enumerate(pages, start=1) if ranges.contains(number)]
    if not pages:
        message = f"Nothing was printed, as this has only {counted(count, 'page')}."
        raise refusal(message, "Print again, with other page numbers.")
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        pages.reverse()
    copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
    pages = pages * copies if printer.collateCopies() else [page for page in pages for _ in range(copies)]
    _paint(printer, pages, progress, stop)


def _body(device: QPagedPaintDevice) -> QRectF:
    return QRectF(0, 0, device.width(), device.height() - device.logicalDpiY() * _FOOTER_INCHES)


def _font(points: int) -> QFont:
    font = QFont()
    font.setPointSize(points)
    return font


def _pages(
    device: QPagedPaintDevice,
    title: str,
    sections: Iterable[str],
    images: Mapping[str, QImage],
    stop: Stop,
    letters: bool = False,
) -> Iterator[_Page]:
    metrics, number = QFontMetrics(_font(_POINTS), device), 0
    for section in sections:
        if stop():
            raise StoppedError
        for points in _LETTER_POINTS if letters else (_POINTS,):
            if (document := _laid_out(device, section, images, points)).pageCount() == 1:
                break
        heading = metrics.elidedText(
            document.firstBlock().text(), Qt.TextElideMode.ElideRight, device.width() // 2
        )
        for page in range(document.pageCount()):
            number += 1
            continued = f"({heading}, continued)" * bool(page)
            yield _Page(
                document, page, continued if letters else f"{title}, page {number} {continued}".strip()
            )


def _laid_out(
    device: QPagedPaintDevice, section: str, images: Mapping[str, QImage], points: int
) -> QTextDocument:
    document = QTextDocument(defaultFont=_font(points), documentMargin=2)
    document.documentLayout().setPaintDevice(device)
    for name, image in images.items():
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
    document.setDefaultTextOption(QTextOption())  # wraps between words
    document.setHtml(section)
    document.setPageSize(_body(device).size())
    if (
        document.size().width() > device.width()
    ):  # a word too long for its column is broken, and never cut off
        option = document.defaultTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        document.setDefaultTextOption(option)
    return document


def _paint(device: QPagedPaintDevice, pages: Iterable[_Page], progress: Report, stop: Stop) -> None:
    body, painter = _body(device), QPainter()
    foot = QRectF(0, body.height(), body.width(), device.height() - body.height())
    context = QAbstractTextDocumentLayout.PaintContext()
    context.palette.setColor(QPalette.ColorRole.Text, Qt.GlobalColor.black)  # whatever the screen's palette
    if not painter.begin(device):
        raise refusal("Printing could not start.", "Check the printer, or export a PDF.")
    try:
        painter.setFont(_font(_POINTS))
        for done, page in enumerate(pages):
            if stop():
                if isinstance(device, QPrinter):
                    device.abort()
                raise StoppedError
            if done:
                device.newPage()
            progress(Progress(f"Page {done + 1:,}"))
            context.clip = body.translated(0, page.within * body.height())
            painter.save()
            painter.translate(0, -context.clip.top())
            painter.setClipRect(context.clip)
            page.document.documentLayout().draw(painter, context)
            painter.restore()
            painter.setPen(Qt.GlobalColor.darkGray)
            painter.drawText(foot, Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom, page.footer)
    finally:
        painter.end()
