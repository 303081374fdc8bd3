"""The page that makes an exercise on the commander's own map."""

import os
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import shapely
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFileDialog, QFormLayout, QLineEdit, QPushButton, QSpinBox, QWidget

from rallypoint.gui.map.area import AreaPicker
from rallypoint.gui.start.layers import Sources, choose_maps
from rallypoint.gui.widgets import BUTTON_PIXELS, MainButton, column, label, row
from rallypoint.maps.ground import Travel
from rallypoint.maps.layers import Layer
from rallypoint.scenarios.file.saving import GUIDANCE_FILE, MAP_FILE, SCENARIO_FILE
from rallypoint.scenarios.file.schema import MOST_AGENTS, MOST_SITES
from rallypoint.scenarios.generating import generate
from rallypoint.scenarios.kinds import KINDS, genre_of
from rallypoint.scenarios.marks import FEWEST_MARKS, MOST_MARKS
from rallypoint.scenarios.siting import Box
from rallypoint.scenarios.words import counted, listed, sentence

TRAVEL = {"By vehicle": Travel.drive, "On foot": Travel.walk, "On any road or path": Travel.all}


@dataclass(frozen=True, slots=True)
class Recipe:
    folder: Path
    layer: Layer
    box: Box | None
    kind: str
    sites: int
    agents: int
    travel: Travel

    def make(self) -> Path:
        return generate(
            self.folder,
            self.layer,
            kind=self.kind,
            sites=self.sites,
            agents=self.agents,
            box=self.box,
            travel=self.travel,
        )


def unmake(folder: Path) -> None:
    """Remove what `Recipe.make` wrote, none of which was there before, and the folder if that empties it."""
    with suppress(OSError):
        for name in (SCENARIO_FILE, GUIDANCE_FILE, MAP_FILE):
            (folder / name).unlink(missing_ok=True)
        folder.rmdir()


class NewPage(QWidget):
    ordered = Signal(Recipe)
    edit_wanted = Signal(str, Layer, str)
    """The kind of mission, the ground in the area, and the travel mode."""
    sources_changed = Signal(object)
    left = Signal()

    def __init__(self, sources: Sources, layer: Layer) -> None:
        super().__init__()
        map_file, ground = sources.files[0], layer.ground
        self._map_file, self._sources, self._layer = map_file, sources, layer
        self.picker = AreaPicker(ground)
        self.picker.box_changed.connect(self._describe_area)
        self.area = label(muted=True)
        self.sites = QSpinBox(minimum=2, maximum=MOST_SITES)
        self.agents = QSpinBox(minimum=1, maximum=MOST_AGENTS)
        self.kind = QComboBox()
        self.kind.currentIndexChanged.connect(self._suggest_counts)
        for kind in KINDS:
            self.kind.addItem(sentence(kind), kind)
        self.travel = QComboBox()
        self.travel.addItems(list(TRAVEL))
        self.folder = QLineEdit(str(_free_folder(map_file)))
        browse, back = QPushButton("Browse…"), QPushButton("Back")
        back.setMinimumHeight(BUTTON_PIXELS)
        browse.clicked.connect(self._browse)
        back.clicked.connect(self.left)
        self.make = MainButton("Make the exercise", "check")
        self.make.clicked.connect(self._order)
        self.add_layer, self.edit = QPushButton("Add a layer…"), QPushButton("Place sites myself")
        self.add_layer.setToolTip("More roads, or sites, from another map or a table of points")
        self.add_layer.clicked.connect(self._add_layer)
        self.edit.setToolTip("Open the area in the editor, with no sites but the points marked on the map")
        self.edit.setMinimumHeight(BUTTON_PIXELS)
        self.edit.clicked.connect(self._edit)

        form = QFormLayout(verticalSpacing=8)
        form.addRow("&Kind", self.kind)
        form.addRow("&Sites", self.sites)
        form.addRow("&Agents", self.agents)
        form.addRow("&Travel", self.travel)
        form.addRow("Folder", row(self.folder, browse, gap=4))
        held = {"road": ground.roads, "building": ground.buildings, "marked point": layer.sites}
        counts = listed([counted(len(each), noun) for noun, each in held.items() if each or noun == "road"])
        contents = f"{listed([file.name for file in sources.files])}: {counts}."
        about = label(" ".join([contents, *(f"Note: {warning}." for warning in ground.warnings)]))
        about.setWordWrap(True)
        self.area.setWordWrap(True)
        layout = column(label("New exercise", 1.8, bold=True), about, margins=(18, 18), gap=14)
        layout.addLayout(column(row(self.add_layer, None), self.area, gap=14))
        layout.addLayout(form)
        layout.addLayout(row(back, None, self.edit, self.make))
        layout.addStretch()
        side = QWidget(minimumWidth=440, maximumWidth=440)
        side.setLayout(layout)
        self.setLayout(row(side, self.picker, gap=0))
        self._describe_area()

    def _suggest_counts(self) -> None:
        genre = genre_of(self.kind.currentData())
        marks = len(self._layer.sites)
        self.sites.setValue(marks if FEWEST_MARKS <= marks <= MOST_MARKS else genre.sites)
        self.agents.setValue(genre.agents)

    def _describe_area(self) -> None:
        if box := self.picker.box:
            across, up = (box[2] - box[0]) / 1000, (box[3] - box[1]) / 1000
            self.area.setText(f"The area is {across:.1f} by {up:.1f} km. Drag again to change it.")
        else:
            self.area.setText("Drag a box on the map to pick the area, or leave Rallypoint to choose one.")

    def _add_layer(self) -> None:
        if files := choose_maps(self, "Add a layer"):
            self.sources_changed.emit(self._sources._replace(files=self._sources.files + files))

    def _edit(self) -> None:
        layer = self._layer
        if self.picker.box:
            area = shapely.box(*self.picker.box)
            sites = tuple(site for site in layer.sites if shapely.intersects_xy(area, *site.position))
            layer = Layer(layer.ground.clip(area), sites)
        self.edit_wanted.emit(self.kind.currentData(), layer, TRAVEL[self.travel.currentText()].value)

    def _browse(self) -> None:
        if folder := QFileDialog.getExistingDirectory(
            self, "A folder for the exercise", str(self._map_file.parent)
        ):
            self.folder.setText(folder)

    def _order(self) -> None:
        typed = Path(os.path.expanduser(self.folder.text().strip() or _free_folder(self._map_file)))  # noqa: PTH111
        folder, travel = self._map_file.parent / typed, TRAVEL[self.travel.currentText()]
        what = self.kind.currentData(), self.sites.value(), self.agents.value()
        self.ordered.emit(Recipe(folder, self._layer, self.picker.box, *what, travel))


def _free_folder(map_file: Path) -> Path:
    name = f"{map_file.name.partition('.')[0]}-exercise"
    folders = (map_file.with_name(name if number == 1 else f"{name}-{number}") for number in count(1))
    return next(folder for folder in folders if not os.path.lexists(folder))
