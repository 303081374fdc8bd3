"""How the exercise went, once it is over and nothing need be hidden."""

from PySide6.QtGui import QAction, QPalette
from PySide6.QtWidgets import QBoxLayout, QWidget

from rallypoint.gui.model import MissionModel
from rallypoint.gui.widgets import button_for, column, label, row
from rallypoint.scenarios.words import counted, listed
from rallypoint.simulator.facts import Mode
from rallypoint.simulator.kinds import measure


class SummaryPanel(QWidget):
    def __init__(self, model: MissionModel, next_steps: list[QAction]) -> None:
        super().__init__(autoFillBackground=True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        figures, score = measure(model.briefing, model.chronicle, model.edge), model.chronicle.score
        share = score / max(figures["points_available"], 1)
        headlines = row(
            _figure(f"{score:,.0f} points", f"{share:.0%} of the {figures['points_available']:,} there were"),
            _figure(
                f"{figures['casualties_saved']} of {figures['casualties']}",
                f"casualties saved, {figures['rescue_points']:,} points",
            ),
            _figure(
                f"{figures['stations_restored']} of {figures['stations']}",
                f"stations restored, {figures['repair_points']:,} points",
            ),
            None,
            gap=24,
        )
        spent = {mode: figures[f"minutes_{mode}"] for mode in Mode}
        shares = [f"{minutes / sum(spent.values()):.0%} {mode}" for mode, minutes in spent.items() if minutes]
        setbacks = counted(figures["failed_repairs"], "failed repair"), counted(figures["mishaps"], "mishap")
        story = label(f"The team's time was {listed(shares)}. It met {listed(setbacks)}.")
        story.setWordWrap(True)
        buttons = row(*map(button_for, next_steps), None)
        self.setLayout(column(headlines, story, buttons, None, margins=(14, 10), gap=10))
        self.setMinimumWidth(200)


def _figure(number: str, meaning: str) -> QBoxLayout:
    return column(label(number, 1.8, bold=True), label(meaning, muted=True))
