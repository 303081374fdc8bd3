"""A field log comes in through the File menu, and is replayed, branched and exported."""

from field_logs import RESCUE, street
from PySide6.QtGui import QImage
from windows import answering, click, seated, until

from rallypoint.gui.setup import Setup
from rallypoint.simulator.records.reading import read_record


def choose(menu, words):
    menu.aboutToShow.emit()
    next(action for action in menu.actions() if words in action.text()).trigger()


def test_a_log_is_mended_imported_exported_and_branched(qtbot, window, tmp_path, records):
    window.begin(Setup(None, street(), "stac", 0, {}))
    seated(qtbot, window)
    (log := tmp_path / "day.csv").write_text(RESCUE.replace("medic", "Alpha"))
    window.commands.import_log.trigger()
    dialog = window.exchange.dialog
    dialog.log.setText(str(log))
    click(dialog.go)
    until(qtbot, lambda: "row 5: nobody in the team is called 'Alpha'" in dialog.outcome.toPlainText())
    dialog.aliases.setText("Alpha=medic")
    click(dialog.go)
    until(qtbot, dialog.show_it.isEnabled)
    click(dialog.show_it)
    desk = seated(qtbot, window)
    desk.player.seek(9.5)
    assert (desk.model.score, desk.player.record_file()) == (200, tmp_path / "day.rec")

    for words, name in (("ICS 214", "log.html"), ("PNG", "map.png")):
        with answering(tmp_path / name):
            choose(window.commands.exports, words)
        until(qtbot, lambda name=name: name in window.banner.text)
    assert "Alpha (medic)" in (tmp_path / "log.html").read_text()
    assert QImage(str(tmp_path / "map.png")).width() == 1754

    desk.player.seek(7.5)
    window.commands.branch.trigger()
    desk = seated(qtbot, window)
    assert desk.model.now == 7.5
    desk.player.run_to(90)
    until(qtbot, lambda: desk.model.is_complete)
    assert desk.model.score == 200 + 6 * 10  # The six substations are sound, and need only a survey.
    desk.player.seek(20)
    window.commands.branch.trigger()
    assert seated(qtbot, window).model.now == 20
    window.shut()
    assert {read_record(path).strategy for path in records.glob("*branch*")} == {"assisted"}
