"""What the window remembers from one day to the next. A damaged value counts as none."""

import os
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

MOST_RECENT = 6


class Preferences:
    def __init__(self, settings: QSettings | None = None, records: Path | None = None) -> None:
        self.records = records
        """The folder that missions are recorded into. With none, they are not."""
        self.unsaved = records.with_name("unsaved") if records else None
        """The folder that keeps the editor's unsaved work through a crash."""
        self._settings = settings or QSettings(
            QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Rallypoint", "window"
        )

    def remember(self, key: str, value: str | int | QByteArray | None) -> None:
        self._settings.setValue(key, value if isinstance(value, QByteArray) else str(value))

    def text(self, key: str) -> str:
        value = self._settings.value(key)
        return value if isinstance(value, str) else ""

    def flag(self, key: str) -> bool | None:
        return {"True": True, "False": False}.get(self.text(key))

    def number(self, key: str, default: int) -> int:
        try:
            return int(self.text(key))
        except ValueError:
            return default

    def layout(self, key: str) -> QByteArray:
        value = self._settings.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    @property
    def recent(self) -> list[str]:
        """The scenario files last opened, newest first."""
        return self._listed("recent")

    @property
    def recent_records(self) -> list[str]:
        """The records last made or opened that are still there, newest first."""
        return list(filter(os.path.isfile, self._listed("records")))

    def add_recent(self, path: str) -> None:
        self._list("recent", [path, *self.recent])

    def add_record(self, path: Path) -> None:
        self._list("records", [str(path), *self.recent_records])

    def _listed(self, key: str) -> list[str]:
        return [path for place in range(MOST_RECENT) if (path := self.text(f"{key}/{place}"))]

    def _list(self, key: str, paths: list[str]) -> None:
        self._settings.remove(key)
        for place, each in enumerate(list(dict.fromkeys(paths))[:MOST_RECENT]):
            self.remember(f"{key}/{place}", each)
