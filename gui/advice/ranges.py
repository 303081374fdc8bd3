"""The likely final score under each set of orders, as bars on one scale."""

from PySide6.QtCore import QPointF, QRect, QRectF, QSize
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from rallypoint.gui import theme
from rallypoint.gui.widgets import LEFT, RIGHT, fill_rounded, styled, write
from rallypoint.scenarios.words import figure, sentence
from rallypoint.strategies.evaluation.forecast.forecasting import IN_FORCE, Forecast

ROW_PIXELS, NAME_PIXELS, FIGURE_PIXELS, BAR_PIXELS = 24, 62, 52, 12


class Ranges(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.forecast: Forecast | None = None
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setToolTip("The mean final score. Four times in five it falls within the bar.")

    def show_forecast(self, forecast: Forecast | None) -> None:
        self.forecast = forecast
        lines = (
            f"{name}: {figure(mean)}, {figure(low)} to {figure(high)}" for name, mean, low, high in self._rows
        )
        self.setAccessibleName("; ".join(lines))
        self.update()

    @property
    def _rows(self) -> list[tuple[str, float, float, float]]:
        if not self.forecast:
            return []
        rows = zip(self.forecast.comparison.rows, self.forecast.ranges, strict=True)
        return [(row.name, row.mean, *likely) for row, likely in rows if likely and row.mean is not None]

    def sizeHint(self) -> QSize:
        return QSize(300, 2 * ROW_PIXELS)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not (rows := self._rows):
            return
        colours = theme.current()
        least, most = min(min(row[1:]) for row in rows), max(max(row[1:]) for row in rows)
        left, right = NAME_PIXELS + 2 * FIGURE_PIXELS + 10, self.width() - FIGURE_PIXELS

        def across(score: float) -> float:
            return left + (right - left) * ((score - least) / (most - least) if most > least else 0.5)

        with QPainter(self) as painter:
            for place, (name, mean, low, high) in enumerate(rows):
                top, colour = place * ROW_PIXELS, colours.muted if name == IN_FORCE else colours.accent
                start, end, middle = round(across(low)), round(across(high)), top + ROW_PIXELS / 2
                painter.setFont(self.font())
                write(painter, QRect(0, top, NAME_PIXELS, ROW_PIXELS), sentence(name), colours.text)
                painter.setFont(styled(self.font(), 1.1, bold=True))
                write(
                    painter,
                    QRect(NAME_PIXELS, top, FIGURE_PIXELS + 12, ROW_PIXELS),
                    figure(mean),
                    colours.text,
                )
                painter.setFont(styled(self.font(), 0.9))
                for x, score, align in ((start - FIGURE_PIXELS - 4, low, RIGHT), (end + 4, high, LEFT)):
                    write(
                        painter, QRect(x, top, FIGURE_PIXELS, ROW_PIXELS), figure(score), colours.muted, align
                    )
                bar = QRectF(start, middle - BAR_PIXELS / 2, end - start, BAR_PIXELS)
                fill_rounded(painter, bar, theme.faded(colour, 0.35), 3)
                painter.setPen(QPen(colour, 3))
                painter.drawLine(
                    QPointF(across(mean), bar.top() - 1), QPointF(across(mean), bar.bottom() + 1)
                )
