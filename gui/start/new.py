"""The page that makes an exercise on the commander's own map."""

import os
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFileDialog, QFormLayout, QLineEdit, QPushButton, QSpinBox, QWidget

from rallypoint.gui.map.area import AreaPicker
from rallypoint.gui.widgets import BUTTON_PIXELS, MainButton, column, label, row
from rallypoint.maps.ground import Ground, Travel
from rallypoint.scenarios.file.saving import GUIDANCE_FILE, MAP_FILE, SCENARIO_FILE
from rallypoint.scenarios.file.schema import MOST_AGENTS, MOST_SITES
from rallypoint.scenarios.generating import generate
from rallypoint.scenarios.kinds import KINDS, genre_of
from rallypoint.scenarios.siting import Box
from rallypoint.scenarios.words import sentence

TRAVEL = {"By vehicle": Travel.drive, "On foot": Travel.walk, "On any road or path": Travel.all}


@dataclass(frozen=True, slots=True)
class Recipe:
    folder: Path
    map_file: Path
    box: Box | None
    kind: str
    sites: int
    agents: int
    travel: Travel

    def make(self) -> Path:
        return generate(
            self.folder,
            self.map_file,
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
    left = Signal()

    def __init__(self, map_file: Path, ground: Ground) -> None:
        super().__init__()
        self._map_file = map_file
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

        form = QFormLayout(verticalSpacing=8)
        form.addRow("&Kind", self.kind)
        form.addRow("&Sites", self.sites)
        form.addRow("&Agents", self.agents)
        form.addRow("&Travel", self.travel)
        form.addRow("Folder", row(self.folder, browse, gap=4))
        contents = f"{map_file.name} has {len(ground.roads):,} roads and {len(ground.buildings):,} buildings."
        about = label(" ".join([contents, *(f"Note: {warning}." for warning in ground.warnings)]))
        about.setWordWrap(True)
        self.area.setWordWrap(True)
        layout = column(label("New exercise", 1.8, bold=True), about, self.area, margins=(18, 18), gap=14)
        layout.addLayout(form)
        layout.addLayout(row(back, None, self.make))
        layout.addStretch()
        side = QWidget(minimumWidth=380, maximumWidth=380)
        side.setLayout(layout)
        self.setLayout(row(side, self.picker, gap=0))
        self._describe_area()

    def _suggest_counts(self) -> None:
        genre = genre_of(self.kind.currentData())
        self.sites.setValue(genre.sites)
        self.agents.setValue(genre.agents)

    def _describe_area(self) -> None:
        if box := self.picker.box:
            across, up = (box[2] - box[0]) / 1000, (box[3] - box[1]) / 1000
            self.area.setText(f"The area is {across:.1f} by {up:.1f} km. Drag again to change it.")
        else:
            self.area.setText("Drag a box on the map to pick the area, or leave Rallypoint to choose one.")

    def _browse(self) -> None:
        if folder := QFileDialog.getExistingDirectory(
            self, "A folder for the exercise", str(self._map_file.parent)
        ):
            self.folder.setText(folder)

    def _order(self) -> None:
        typed = Path(os.path.expanduser(self.folder.text().strip() or _free_folder(self._map_file)))  # noqa: PTH111
        folder, travel = self._map_file.parent / typed, TRAVEL[self.travel.currentText()]
        what = self.kind.currentData(), self.sites.value(), self.agents.value()
        self.ordered.emit(Recipe(folder, self._map_file, self.picker.box, *what, travel))


def _free_folder(map_file: Path) -> Path:
    name = f"{map_file.name.partition('.')[0]}-exercise"
    folders = (map_file.with_name(name if number == 1 else f"{name}-{number}") for number in count(1))
    return next(folder for folder in folders if not os.path.lexists(folder))
