"""Writing one order: by choosing a form and filling its blanks, or by typing it with completion."""

from PySide6.QtCore import QModelIndex, QStringListModel, Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QCompleter, QLineEdit, QWidget

from rallypoint.gui.model import MissionModel
from rallypoint.gui.orders.phrasing import BLANK, choices_for, completions, filled
from rallypoint.gui.widgets import BUTTON_PIXELS, MainButton, column, label, row, tooltip
from rallypoint.scenarios.orders import LONGEST_ORDER, Form
from rallypoint.scenarios.words import sentence, spoken


class Composer(QWidget):
    """The line holds the order. The form and its blanks are a way to write it."""

    given = Signal(str)

    def __init__(self, model: MissionModel) -> None:
        super().__init__()
        self._model = model
        self._forms: list[Form] = []
        self._choices: dict[str, list[str]] = {}
        self.forms = _list("Choose an order")
        self.blanks: dict[str, QComboBox | QLineEdit] = {}
        self._blanks_row = row(gap=4)
        self.help = label(scale=0.9, muted=True)
        self.help.setWordWrap(True)
        self.help.hide()
        self.line = QLineEdit(placeholderText="Or type one", maxLength=LONGEST_ORDER)
        self.line.setAccessibleName("The order")
        self.line.setMinimumHeight(BUTTON_PIXELS)
        self._suggestions = QStringListModel(self)
        self.completer = QCompleter(self._suggestions, self)
        self.completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.completer.setWidget(self.line)
        self.button = MainButton("Give", "check")
        self.button.setToolTip("Send the order from the command post (Return)")
        last = row(self.line, self.button, gap=4)
        self.setLayout(column(self.forms, self._blanks_row, self.help, last, margins=(8, 2), gap=4))

        self.forms.currentIndexChanged.connect(self._lay_out_blanks)
        self.line.textEdited.connect(self._suggest)
        self.line.textChanged.connect(lambda text: self.button.setEnabled(bool(text.strip())))
        self.line.returnPressed.connect(self._enter)
        self.completer.activated.connect(self._complete)
        self.button.clicked.connect(self.give)
        self.button.setEnabled(False)
        model.selected.connect(self._follow_selection)
        self.refresh()

    def refresh(self) -> None:
        """Offer what can be ordered at the time on show. A list that is open is left alone."""
        book, form = self._model.phrasebook, self._form()
        if list(book.forms) != self._forms and not self.forms.view().isVisible():
            self._forms = list(book.forms)
            self.forms.clear()
            for place, each in enumerate(self._forms):
                self.forms.addItem(sentence(each.usage))
                self.forms.setItemData(place, tooltip(each.help), Qt.ItemDataRole.ToolTipRole)
            self.forms.setCurrentIndex(self._forms.index(form) if form in self._forms else -1)
        for blank, box in self.blanks.items():
            if isinstance(box, QComboBox) and blank in book.blanks and not box.view().isVisible():
                self._offer(blank, box, list(choices_for(book, blank)))

    def give(self) -> None:
        if text := self.line.text().strip():
            self.given.emit(text)

    def hold(self, text: str) -> None:
        """Put an order in the line, with its first blank ready to be typed over."""
        self.line.setText(text)
        self.line.setModified(True)
        self.line.setFocus()
        if blank := BLANK.search(text):
            self.line.setSelection(blank.start(), len(blank[0]))

    def _form(self) -> Form | None:
        return self._forms[place] if (place := self.forms.currentIndex()) >= 0 else None

    def _lay_out_blanks(self) -> None:
        for box in self.blanks.values():
            box.hide()
            box.deleteLater()
        self.blanks, self._choices = {}, {}
        self.help.setVisible(bool(form := self._form()))
        if not form:
            return
        self.help.setText(sentence(form.help))
        book = self._model.phrasebook
        for blank in form.blanks:
            if callable(book.blanks.get(blank, str)):
                field = self.blanks[blank] = QLineEdit(placeholderText=spoken(blank))
                field.setAccessibleName(spoken(blank))
                field.textEdited.connect(self._compose)
                field.returnPressed.connect(self.give)
            else:
                names = self.blanks[blank] = _list(spoken(blank))
                self._offer(blank, names, list(choices_for(book, blank)))
                names.activated.connect(self._compose)
            self._blanks_row.addWidget(self.blanks[blank], stretch=1)
        self._take_selection()
        self._compose()

    def _offer(self, blank: str, box: QComboBox, names: list[str]) -> None:
        if names != self._choices.get(blank):
            self._choices[blank], chosen = names, box.currentData()
            box.clear()
            for name in names:
                box.addItem(spoken(name), name)
            box.setCurrentIndex(box.findData(chosen))

    def _compose(self) -> None:
        if form := self._form():
            values = {
                blank: box.currentData() if isinstance(box, QComboBox) else box.text().strip()
                for blank, box in self.blanks.items()
            }
            self.line.setText(filled(form.wording, values))

    def _follow_selection(self) -> None:
        if self._take_selection() and not (self.line.isModified() and self.line.text()):
            self._compose()

    def _take_selection(self) -> bool:
        """Each selected name goes to the first empty blank that can take it, or else to the last."""
        selection, changed = self._model.selection, False
        lists = [box for box in self.blanks.values() if isinstance(box, QComboBox)]
        for name in filter(None, (*selection.agents[:1], selection.site)):
            fitting = [box for box in lists if box.findData(name) >= 0]
            if fitting and all(box.currentData() != name for box in fitting):
                box = next((box for box in fitting if box.currentIndex() < 0), fitting[-1])
                box.setCurrentIndex(box.findData(name))
                changed = True
        return changed

    def _suggest(self, typed: str) -> None:
        ways = completions(self._model.phrasebook, typed) if typed else []
        self._suggestions.setStringList(ways)
        if ways:
            self.completer.complete()
            self._popup().setCurrentIndex(QModelIndex())
        else:
            self._popup().hide()

    def _popup(self) -> QAbstractItemView:
        popup = self.completer.popup()
        assert popup
        return popup

    def _complete(self, way: str) -> None:
        self.hold(way)
        if way.endswith(" "):
            self._suggest(way)

    def _enter(self) -> None:
        """With a suggestion picked out, Return takes that, and gives no order."""
        if not (self._popup().isVisible() and self._popup().currentIndex().isValid()):
            self._popup().hide()
            self.give()


def _list(name: str) -> QComboBox:
    box = QComboBox(placeholderText=name, maxVisibleItems=20)
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # Or the space bar would open it, and not play.
    return box
