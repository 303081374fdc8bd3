"""Forecasts, advice and hindsight, measured. Name one part, or none for `speed`.

speed        the window on a park exercise at mid-run: first forecast, cancelling, frames, and 10 s of advice
calibration  how often the 80% range holds the real score, over 200 exercises
limit        how loose the hindsight limit is, on cases that can be solved exactly

With no display, set QT_QPA_PLATFORM=offscreen.
"""

import math
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from statistics import fmean, median
from threading import Event, Timer

import numpy as np

from rallypoint.scenarios.generating import generate
from rallypoint.scenarios.loading import EXERCISES, load_scenario
from rallypoint.simulator.mission import Mission
from rallypoint.strategies.evaluation.forecast.forecasting import IN_FORCE, forecast, workers_for
from rallypoint.strategies.evaluation.forecast.situation import Situation
from rallypoint.strategies.evaluation.hindsight.limit import limit
from rallypoint.strategies.registry import DEFAULT, make_strategy

SCENARIOS, DICE = 20, 10
WORLDS = 9
"""The fewest whose 80% range needs no guess at the tails."""


def calibration():
    """Small exercises on the park's map. Each has its own dice and its own ground."""
    sides = {"start": [], "mid-run": []}
    for number in range(SCENARIOS):
        with tempfile.TemporaryDirectory() as folder:
            made = generate(Path(folder, "new"), EXERCISES / "park.json.gz", sites=6, agents=3, seed=number)
            scenario = load_scenario(made, {"minutes": "50"})
        briefing = scenario.briefing
        with workers_for(briefing, 1) as pool:

            def likely(situation, worlds, seed, briefing=briefing, pool=pool):
                return forecast(briefing, situation, {"": None}, pool, runs=worlds, seed=seed).ranges[0]

            before = likely(Situation.before(scenario), 2 * WORLDS + 1, 1000 * number)
            for seed in range(DICE * number, DICE * (number + 1)):
                mission = Mission(
                    replace(scenario, ground_seed=seed), make_strategy(DEFAULT, briefing), seed=seed
                )
                midway = likely(Situation.of(mission.run(briefing.minutes / 2)), WORLDS, WORLDS * seed)
                score = mission.run().score
                for when, (low, high) in zip(sides, (before, midway), strict=True):
                    sides[when].append((score > high) - (score < low))
    for when, each in sides.items():
        below, within, above = (each.count(side) / len(each) for side in (-1, 0, 1))
        error = 1.96 * math.sqrt(within * (1 - within) / len(each))
        print(f"{when:8} within {within:.1%} ± {error:.1%}, below {below:.1%}, above {above:.1%}")


def looseness():
    sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
    from best_runs import tiny

    pairs = [(limit(scenario, 0), best) for scenario, best in map(tiny, range(40))]
    excess = [most / best - 1 for most, best in pairs if best]
    print(f"{len(pairs)} cases: exact in {sum(most == best for most, best in pairs)}, ", end="")
    print(f"above the best by {fmean(excess):.1%} on average, from {min(excess):.0%} to {max(excess):.0%}")


def cancel_ms(briefing, situation):
    with workers_for(briefing) as pool:
        forecast(briefing, situation, {IN_FORCE: None}, pool, runs=2)
        Timer(0.5, (cancel := Event()).set).start()
        began = time.perf_counter()
        forecast(briefing, situation, {IN_FORCE: None}, pool, runs=1000, cancel=cancel)
        return (time.perf_counter() - began - 0.5) * 1000


def speed():
    from bench_window import frames, wait
    from PySide6.QtCore import QSettings
    from PySide6.QtWidgets import QApplication

    from rallypoint.gui.preferences import Preferences
    from rallypoint.gui.setup import load_setup
    from rallypoint.gui.window import Window

    def seconds_until(holds):
        began = time.perf_counter()
        while not holds():
            wait(0.005)
        return time.perf_counter() - began

    app, folder = QApplication([]), Path(tempfile.mkdtemp())
    window = Window(Preferences(QSettings(str(folder / "settings"), QSettings.Format.IniFormat), folder))
    window.resize(1366, 768)
    window.show()
    window.begin(load_setup("park-casualties", DEFAULT, 1), 40)
    seconds_until(lambda: window.desk and window.desk.model.now >= 40 and window.desk.player.is_resting)
    desk = window.desk

    def frame_ms():
        desk.player.play()
        work, gap = np.round(frames(desk.model.ticked), 1)
        desk.player.pause()
        return f"{work} ms of work, {gap} ms apart"

    print(f"95th frame, with no forecast      {frame_ms()}")
    desk.tabs.setCurrentWidget(desk.forecast)
    panel, text, waits = desk.forecast.panel, desk.guidance.text, []
    print(f"first forecast, with start-up     {seconds_until(lambda: panel.ranges.forecast):.2f} s")
    for site in range(1, 6):
        desk.guidance.set_text(f"gas_specialist: (task_site_0{site});\n{text}")
        waits.append(seconds_until(lambda: panel.ranges.forecast))
    print(f"first forecast after an edit      {median(waits):.2f} s (worst {max(waits):.2f})")
    print(f"95th frame, while forecasting     {frame_ms()}")
    desk.guidance.set_text("")
    panel.advice.ask_button.click()
    print(f"advice to an unguided team        {seconds_until(lambda: not panel.advice.is_at_work):.1f} s")
    print(f"  {panel.advice.verdict.text()}")
    panel.advice.ask_button.click()
    wait(2)
    panel.advice.ask_button.click()
    stopping = seconds_until(lambda: not panel.advice.is_at_work)
    print(f"stopping the advisor              {stopping * 1000:.0f} ms")
    situation = panel.situation()
    window.shut()
    app.quit()
    print(f"cancelling a forecast             {cancel_ms(desk.model.briefing, situation):.0f} ms")


if __name__ == "__main__":
    {"speed": speed, "calibration": calibration, "limit": looseness}[(*sys.argv, "speed")[1]]()
