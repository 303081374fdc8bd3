"""The editor's menu, which is there only while the editor is on show."""

from functools import partial

from PySide6.QtWidgets import QMenu

from rallypoint.gui.commands import add_command


class EditorMenu:
    def __init__(self, menu: QMenu) -> None:
        self._menu, add = menu, partial(add_command, menu)
        self.undo = add("&Undo", "Ctrl+Z", picture="undo")
        self.redo = add("&Redo", "Ctrl+Shift+Z", picture="redo")
        self.replan = add("Plan the &guidance afresh", tip="Replace the starting guidance with the planner's")
        menu.addSeparator()
        self.save = add("&Save", "Ctrl+S", picture="save")
        self.save_as = add("Save &as…", "Ctrl+Shift+S", "Save a copy in a new folder, and go on with that")
        menu.addSeparator()
        self.play = add("&Play", "F5", "Play the exercise as it is now, saved or not", "play")
        self.close = add("&Close the editor", "Ctrl+W", picture="home")
        self.show(False)

    @property
    def is_shown(self) -> bool:
        return self._menu.menuAction().isVisible()

    def show(self, shown: bool) -> None:
        self._menu.menuAction().setVisible(shown)
        for action in self._menu.actions():
            action.setEnabled(shown)
