"""Read a picture of the grounds, in any usual format, to draw paths over."""

from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImageReader

from rallypoint.maps.files import InputError
from rallypoint.scenarios.editing.design import Picture

FORMATS = ("png", "jpeg", "jpg", "bmp", "gif", "webp", "tiff", "tif")
PICTURE_FILES = f"Pictures ({' '.join(f'*.{ending}' for ending in FORMATS)});;All files (*)"
LONGEST_PIXELS = 4_000
"""A larger picture is scaled down to this."""
FIRST_GUESS_METRES = 1_000


def is_picture(path: Path) -> bool:
    return bytes(QImageReader.imageFormat(str(path)).data()).decode() in FORMATS


def read_picture(path: Path) -> Picture:
    """The right way up, as its camera held it, and at a scale that is only a guess."""
    reader = QImageReader(str(path))
    reader.setDecideFormatFromContent(True)
    reader.setAutoTransform(True)
    size = reader.size()
    if max(size.width(), size.height()) > LONGEST_PIXELS:
        reader.setScaledSize(size.scaled(LONGEST_PIXELS, LONGEST_PIXELS, Qt.AspectRatioMode.KeepAspectRatio))
    if (image := reader.read()).isNull():
        raise InputError(f"this picture can't be read: {reader.errorString().lower()}", path)
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return Picture(bytes(buffer.data().data()), FIRST_GUESS_METRES / image.width())
