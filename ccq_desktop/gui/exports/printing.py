"""Laying sections of HTML out on pages, for a PDF or a printer."""

from collections.abc import Iterable, Mapping

from PySide6.QtCore import QBuffer, QEventLoop, QIODevice, QLocale, QMarginsF, QRectF, Qt, QUrl
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QFont,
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
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.result import Progress, Report, Stop, StoppedError
from ccq_desktop.version import NAME

_POINTS = 9
_LETTER_COUNTRIES = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)


def pdf(
    title: str, sections: Iterable[str], images: Mapping[str, QImage], progress: Report, stop: Stop
) -> bytes:
    """Safe on a worker thread."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator(NAME)
    writer.setResolution(288)
    letter = QLocale().territory() in _LETTER_COUNTRIES
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4))
    _paint(writer, title, sections, images, progress, stop)
    return bytes(buffer.data().data())


def print_out(parent: QWidget, title: str, sections: Iterable[str]) -> None:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(title)
    with using(QPrintDialog(printer, parent)) as dialog:
        if dialog.exec():
            wait_for(parent, "Printing", lambda *watch: _paint(printer, title, sections, {}, *watch))


def _paint(
    device: QPagedPaintDevice,
    title: str,
    sections: Iterable[str],
    images: Mapping[str, QImage],
    progress: Report,
    stop: Stop,
) -> None:
    device.setPageMargins(QMarginsF(16, 16, 16, 12), QPageLayout.Unit.Millimeter)
    _events = QEventLoop()  # a document starts timers, which a worker thread has only with this
    font = QFont()
    font.setPointSize(_POINTS)
    width, footer = device.width(), device.logicalDpiY() * 0.35
    body = QRectF(0, 0, width, device.height() - footer)
    context = QAbstractTextDocumentLayout.PaintContext()
    context.palette.setColor(QPalette.ColorRole.Text, Qt.GlobalColor.black)  # whatever the screen's palette
    painter, number = QPainter(), 0
    if not painter.begin(device):
        raise refusal("Printing could not start.", "Check the printer, or export a PDF.")
    try:
        painter.setFont(font)
        for section in sections:
            document = QTextDocument(defaultFont=font, documentMargin=2)
            document.documentLayout().setPaintDevice(device)
            for name, image in images.items():
                document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
            document.setDefaultTextOption(QTextOption())  # wraps between words
            document.setHtml(section)
            document.setPageSize(body.size())
            if document.size().width() > width:  # a word too long for its column is broken, and never cut off
                option = document.defaultTextOption()
                option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
                document.setDefaultTextOption(option)
            heading = painter.fontMetrics().elidedText(
                document.firstBlock().text(), Qt.TextElideMode.ElideRight, width // 2
            )
            for page in range(document.pageCount()):
                if stop():
                    raise StoppedError
                if number:
                    device.newPage()
                progress(Progress(f"Page {(number := number + 1):,}"))
                context.clip = body.translated(0, page * body.height())
                painter.save()
                painter.translate(0, -context.clip.top())
                painter.setClipRect(context.clip)
                document.documentLayout().draw(painter, context)
                painter.restore()
                painter.setPen(Qt.GlobalColor.darkGray)
                foot = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
                painter.drawText(
                    QRectF(0, body.height(), width, footer),
                    foot,
                    f"{title}, page {number}" + f" ({heading}, continued)" * bool(page),
                )
    finally:
        painter.end()
