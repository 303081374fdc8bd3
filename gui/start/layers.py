"""Read a map from one file or several, and ask for their coordinate system where they need one."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QInputDialog, QLabel, QWidget

from rallypoint.gui.start.waiting import WaitingPage
from rallypoint.maps.files import InputError
from rallypoint.maps.layers import Layer
from rallypoint.maps.reading import read_layers

_ENDINGS = "osm pbf xml json geojson kml kmz gpx graphml gml gpkg shp csv zip gz bz2 xz"
MAP_FILES = f"Maps and layers ({' '.join(f'*.{ending}' for ending in _ENDINGS.split())});;All files (*)"
_OPTION = "--crs"


class Sources(NamedTuple):
    files: tuple[Path, ...]
    crs: str = ""


def choose_maps(parent: QWidget, title: str) -> tuple[Path, ...]:
    return tuple(map(Path, QFileDialog.getOpenFileNames(parent, title, "", MAP_FILES)[0]))


def read_sources(waiting: WaitingPage, sources: Sources, done: Callable[[Sources, Layer], None]) -> None:
    def finish(found: Layer | InputError) -> None:
        if isinstance(found, Layer):
            done(sources, found)
        elif crs := _ask_system(waiting, str(found), sources.crs):
            read_sources(waiting, sources._replace(crs=crs), done)
        else:
            waiting.stopped.emit(str(found))

    names = ", ".join(file.name for file in sources.files)
    waiting.run(f"Reading {names}…", partial(_read, sources), finish)


def _read(sources: Sources) -> Layer | InputError:
    """A fault that a coordinate system would settle is returned, and any other raised."""
    try:
        return read_layers(sources.files, crs=sources.crs or None)
    except InputError as fault:
        if _OPTION not in fault.cause:
            raise
        return fault


def _ask_system(parent: QWidget, cause: str, last: str) -> str:
    dialog = QInputDialog(parent)
    dialog.setWindowTitle("Coordinate system")
    cause = cause.replace(f" with {_OPTION}", "").replace(f"needs {_OPTION}", "needs a system")
    dialog.setLabelText(
        f"{cause.replace(f'{_OPTION} ', '')}\n\nType a code such as EPSG:32632, “local” for plain metres, "
        "or “latlon” for degrees with latitude first."
    )
    dialog.setTextValue(last)
    for words in dialog.findChildren(QLabel):
        words.setTextFormat(Qt.TextFormat.PlainText)
        words.setWordWrap(True)
        words.setMinimumWidth(460)
    answer = dialog.textValue().strip() if dialog.exec() else ""
    dialog.deleteLater()
    return answer.removeprefix(_OPTION).strip()
