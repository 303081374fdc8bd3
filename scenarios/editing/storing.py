"""Open an exercise's files for editing, and save them again.

Only the scenario file is ever replaced. A changed map or guidance goes beside it first, under a name that
is free, so a save that fails half-way leaves the old exercise whole, and no name that a scenario holds can
lead a write anywhere.
"""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path

from rallypoint.maps.files import InputError, write_atomically
from rallypoint.maps.ground import Ground
from rallypoint.maps.layers import Layer
from rallypoint.maps.packing import read_bytes
from rallypoint.maps.reading import read_map, write_map
from rallypoint.scenarios import values
from rallypoint.scenarios.editing.design import FACILITIES, Design, Picture, place_at
from rallypoint.scenarios.editing.rewriting import rewritten
from rallypoint.scenarios.file.documents import read_yaml
from rallypoint.scenarios.file.saving import GUIDANCE_FILE, SCENARIO_FILE, check_free, scenario_text
from rallypoint.scenarios.file.schema import VERSION, beside
from rallypoint.scenarios.kinds import genre_of, kind_of
from rallypoint.scenarios.loading import EXERCISES, MOST_BYTES, scenario_file, shipped_maps
from rallypoint.scenarios.marks import HOSPITAL_KINDS
from rallypoint.scenarios.text import read_text
from rallypoint.scenarios.values import Fault

PNG_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_MAP_ENDINGS = (".json.gz", ".png", ".pgw")
"""The map, its picture, and the picture's world file, which gives GIS programs its scale too."""


@dataclass(frozen=True, slots=True)
class Stored:
    """What was last read or written."""

    text: str
    design: Design | None = None
    file: Path | None = None
    """None for an exercise that has never been saved."""
    names: Mapping[str, str] = field(default_factory=dict)
    """Of the files beside it, by their keys. They overrule a design's, which may be from before a save."""
    made: Mapping[str, tuple[Path, ...]] = field(default_factory=dict)
    """The files that this editing wrote for each key. The next that it writes supersede them."""

    @property
    def folder(self) -> Path:
        return self.file.parent if self.file else Path()

    @property
    def is_writable(self) -> bool:
        return self.file is not None and self.folder.parent != EXERCISES

    def named(self, design: Design) -> Design:
        """The design with the names that its files now have."""
        names = dict(self.names)
        if names.get("guidance") == GUIDANCE_FILE and "guidance" not in design.data:
            del names["guidance"]
        return replace(design, data=design.data | names)


def start(kind: str, layer: Layer, picture: Picture | None = None, **keys: object) -> tuple[Design, Stored]:
    """A new exercise, with a site at each of the layer's marked points."""
    first = {"version": VERSION, "kind": kind, "title": f"{genre_of(kind).title} exercise", "map": "none"}
    text = scenario_text(first | keys)
    design = Design(read_yaml(text).data, layer.ground, picture=picture)
    for mark in layer.sites:
        design, path = design.added(("sites",), {"title": mark.name, "at": place_at(mark.position)})
        facility = "hospital" if mark.kind in HOSPITAL_KINDS else mark.kind
        if design.slot.at(role := (*path, facility if facility in FACILITIES else "population")):
            design = design.put(role, True)
    return design, Stored(text)


def open_design(source: str | Path) -> tuple[Design, Stored]:
    """It opens with faults too, so long as its YAML, its kind and its map can be read."""
    file = scenario_file(source).absolute()
    text = read_text(file, MOST_BYTES, exact=True)
    document = read_yaml(text, file)
    try:
        keys = kind_of(document.data).file.file_keys
        names = {key: str(document.data[key]) for key in keys if document.data.get(key)}
        if "guidance" in keys and "guidance" not in names and file.with_name(GUIDANCE_FILE).is_file():
            names["guidance"] = GUIDANCE_FILE
        ground, picture = _ground(file.parent, names.get("map", ""))
        guidance = names.get("guidance") and beside(file.parent, names["guidance"], "guidance")
    except Fault as fault:
        raise document.error(fault if fault.path else Fault(f"a scenario {fault.cause}")) from None
    design = Design(document.data, ground, read_text(guidance, MOST_BYTES) if guidance else None, picture)
    return design, Stored(text, design, file, names)


def save(design: Design, stored: Stored, folder: Path | None = None) -> Stored:
    """In place, or else into a folder that holds no exercise. It raises `InputError` and changes nothing."""
    file = folder.absolute() / SCENARIO_FILE if folder else stored.file
    assert file
    if folder:
        check_free(folder)
    else:
        _check_unchanged(file, stored.text)
    with ExitStack() as undo:
        _make_folder(file.parent, undo)
        made = dict(_write_beside(design, stored, file.parent, undo))
        names = {**stored.names, **{key: paths[0].name for key, paths in made.items()}}
        if design.guidance is None:
            names.pop("guidance", None)
        text = rewritten(stored.text, replace(stored, names=names).named(design).data)
        if len(text.encode()) > MOST_BYTES:
            raise InputError(f"the scenario would take over {MOST_BYTES >> 20} MB", file)
        write_atomically(file, text.encode())
        undo.pop_all()
    earlier = {} if folder else stored.made
    for key in made:
        for path in earlier.get(key, ()):
            _remove(path)
    # Guidance is not tidied away: the commander may have saved changes to it since.
    return Stored(text, design, file, names, {**earlier, **{key: made[key] for key in made if key == "map"}})


def write_ground(design: Design, paths: tuple[Path, ...]) -> None:
    write_map(design.ground, paths[0])
    if picture := design.picture:
        step, top = picture.metres_a_pixel, picture.metres[1]
        write_atomically(paths[1], picture.png)
        write_atomically(paths[2], f"{step}\n0\n0\n{-step}\n{step / 2}\n{top - step / 2}\n".encode())


def free_map_names(folder: Path) -> tuple[Path, ...]:
    return _free(folder, "map", _MAP_ENDINGS)


def read_ground(file: Path) -> tuple[Ground, Picture | None]:
    ground, stem = read_map(file), file.name.removesuffix(_MAP_ENDINGS[0])
    image, world = (file.with_name(stem + ending) for ending in _MAP_ENDINGS[1:])
    if ground.frame or not (image.is_file() and world.is_file()):
        return ground, None
    try:
        step = values.number(read_text(world, MOST_BYTES).partition("\n")[0], 1e-6, 1e6)
    except ValueError as fault:
        raise InputError(f"a pixel's width in metres {getattr(fault, 'cause', fault)}", world, 1) from None
    if not (png := _content(image)).startswith(PNG_SIGNATURE):
        raise InputError("this isn't a PNG picture", image)
    return ground, Picture(png, step)


def _ground(folder: Path, name: str) -> tuple[Ground, Picture | None]:
    if not name:
        raise Fault("this key is missing: name a map file, or a shipped one such as `park`", "map")
    if name.lower() in shipped_maps():
        return read_ground(EXERCISES / f"{name.lower()}.json.gz")
    return read_ground(beside(folder, name, "map"))


def _write_beside(
    design: Design, stored: Stored, folder: Path, undo: ExitStack
) -> Iterator[tuple[str, tuple[Path, ...]]]:
    old, has_moved = stored.design, not stored.file or folder != stored.folder
    is_shipped = stored.names.get("map", "").lower() in shipped_maps()
    if not (old and design.is_on(old)) or (has_moved and not is_shipped):
        paths = free_map_names(folder)
        for path in paths:
            undo.callback(_remove, path)
        write_ground(design, paths)
        yield "map", paths
    contents = {}
    if design.guidance is not None and (not old or design.guidance != old.guidance):
        contents["guidance"] = design.guidance.encode()
    for key, name in stored.names.items():
        if has_moved and key != "map" and key not in contents:
            contents[key] = _content(stored.folder / name.replace("\\", "/"))
    for key, content in contents.items():
        ending = re.search(r"\.\w{1,8}$|$", GUIDANCE_FILE if key == "guidance" else stored.names[key])
        paths = _free(folder, key.removesuffix("_file"), (ending[0] if ending else "",))
        undo.callback(_remove, paths[0])
        write_atomically(paths[0], content)
        yield key, paths


def _content(file: Path) -> bytes:
    try:
        return read_bytes(file)
    except InputError as fault:
        raise InputError(fault.cause, file) from None


def _free(folder: Path, stem: str, endings: tuple[str, ...]) -> tuple[Path, ...]:
    stems = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
    sets = (tuple(folder / (each + ending) for ending in endings) for each in stems)
    return next(paths for paths in sets if not any(map(os.path.lexists, paths)))


def _check_unchanged(file: Path, text: str) -> None:
    if Path(os.path.realpath(file)).parent != Path(os.path.realpath(file.parent)):
        raise InputError("this is a link to a file outside its folder: use Save as", file)
    if file.exists() and read_text(file, MOST_BYTES, exact=True) != text:
        raise InputError("this has been changed since the editor read it: use Save as, to keep both", file)


def _make_folder(folder: Path, undo: ExitStack) -> None:
    for missing in reversed([each for each in (folder, *folder.parents) if not os.path.lexists(each)]):
        try:
            missing.mkdir()
        except OSError as fault:
            raise InputError(f"the folder can't be made: {fault.strerror}", folder) from None
        undo.callback(_remove, missing)


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.rmdir() if path.is_dir() else path.unlink()
