"""A grid of streets with hidden slow-downs, and travellers who test a navigator's chances on it."""

from functools import cache
from itertools import accumulate, pairwise
from random import Random

from rallypoint.maps.ground import Ground, Travel
from rallypoint.maps.network import Network
from rallypoint.strategies.cbr.budget import Work
from rallypoint.strategies.cbr.learning import Timing, timings
from rallypoint.strategies.cbr.promises import Plan, Request, Start


def streets(side, block=100):
    """At 6 km/h, a block of 100 m takes a minute by the map."""
    marks = [block * index for index in range(side)]
    rows = [[(a, at), (b, at)] for at in marks for a, b in pairwise(marks)]
    return Ground.from_lines(rows + [[(y, x) for x, y in row] for row in rows], kmh=6)


@cache
def grid(side):
    return Network(streets(side), Travel.drive)


def end_to_end(legs, times):
    return [Timing(legs, times[-1] - times[0], times[-1])]


class Town:
    """A leg takes the map's time, times its road's factor, its trip's pace and some jitter of its own."""

    def __init__(self, network, seed, slowdown=(1, 1.5), pace=(0.95, 1.1), jitter=0.0, told=timings):
        self.network, self.dice, self.now = network, Random(seed), 0.0
        self.factors = [self.dice.uniform(*slowdown) for _ in network.metres]
        self.pace, self.jitter, self.told = pace, jitter, told

    def places(self, count=2):
        return self.dice.sample(range(len(self.network.positions)), count)

    def travel(self, navigator, legs):
        """Make the trip and report it. Gives the minutes taken."""
        pace = self.dice.uniform(*self.pace)
        minutes = [
            self.network.minutes[leg]
            * self.factors[leg >> 1]
            * pace
            * self.dice.lognormvariate(0, self.jitter)
            for leg in legs
        ]
        times = list(accumulate(minutes, initial=self.now))
        navigator.report(self.told(legs, times))
        self.now = times[-1]
        return sum(minutes)

    def wander(self, navigator, trips):
        for _ in range(trips):
            self.travel(navigator, self.network.route(*self.places()).legs)
        navigator.learn()

    def forecasts(self, navigator, trips):
        """(chance, in time) for trips by the navigator's own routes, each against several deadlines."""
        for _ in range(trips):
            way = navigator.route(*self.places(), budget=Work(10))
            taken = self.travel(navigator, way.legs)
            for _ in range(5):
                allowed = way.estimate.minutes + way.estimate.spread * self.dice.uniform(-2, 2)
                yield way.estimate.chance(allowed), taken <= allowed

    def promises(self, navigator, requests, confidence, held):
        """(chance first quoted, kept) for accepted requests. At most so many are `held` at once."""
        plan, here, quoted = Plan(), 0, {}
        while requests or plan.calls:
            start = Start(here, self.now)
            if requests and len(plan.promises) < held:
                requests -= 1
                pickup, dropoff = self.places()
                ready = plan.promises[-1].expected if plan.calls else self.now
                last = plan.calls[-1].junction if plan.calls else here
                needed = (
                    ready - self.now + navigator.minutes(last, pickup) + navigator.minutes(pickup, dropoff)
                )
                deadline = self.now + 1 + needed * self.dice.uniform(0.97, 1.06)
                request = Request(str(requests), pickup, dropoff, deadline, 0.5, 0.5)
                decision = navigator.consider(request, plan, start, confidence, Work(30))
                plan, quoted[request] = decision.plan, decision.promise.chance
            if plan.calls:
                call = plan.calls[0]
                self.travel(navigator, call.legs)
                plan, here, self.now = plan.after_call(), call.junction, self.now + call.handling
                if call.delivers:
                    yield quoted[call.request], self.now <= call.request.deadline


def bands(outcomes, least):
    """(mean chance, share in time, count) for each tenth of chance that has at least so many outcomes."""
    tenths = [[] for _ in range(10)]
    for chance, kept in outcomes:
        tenths[min(int(chance * 10), 9)].append((chance, kept))
    return [
        (*(sum(column) / len(band) for column in zip(*band, strict=True)), len(band))
        for band in tenths
        if len(band) >= least
    ]
