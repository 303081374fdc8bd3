"""An agent whose work can no longer score is as good as idle, so it goes on to what can."""

from rallypoint.scenarios.words import site_in_words
from rallypoint.simulator.rescue.orders import Standing
from rallypoint.strategies.assist.sharing import Sharing
from rallypoint.strategies.assist.worth import points_a_minute, worth
from rallypoint.strategies.stac.crew import Hand
from rallypoint.strategies.stac.owner import Owners
from rallypoint.strategies.stac.release import Verdict, has_no_part, weigh
from rallypoint.strategies.stac.worksite import Worksite

CLOSING_SHARE = 0.22
"""Before this last part of the exercise, whatever the guidance asks for is taken to be worth doing."""


def is_in_vain(worksite: Worksite, hand: Hand) -> Verdict | None:
    if hand.errand or hand.ready < (1 - CLOSING_SHARE) * worksite.sight.briefing.minutes:
        return None
    if worth(worksite, worksite.counted_on_by(hand)).shares[hand.name] >= points_a_minute(
        worksite.sight.briefing
    ):
        return None
    place = site_in_words(worksite.site.name)
    return Verdict(
        Standing.DONE, f"Done at {place}: nothing that this agent could do there would score in time", False
    )


def is_not_worth_the_trip(worksite: Worksite, hand: Hand) -> Verdict | None:
    return has_no_part(worksite, hand) or is_in_vain(worksite, hand)


class AssistedOwners(Owners):
    sharing: Sharing | None = None

    def _weigh(self, worksite: Worksite, hand: Hand) -> Verdict | None:
        if self.sharing and not hand.here and self.sharing.is_talking(worksite.sight.agent):
            return None  # Those who will come too may not have said so yet.
        reasoners = worksite.sight.briefing.reasoners
        verdict = weigh(worksite, hand, releases_the_spare=reasoners.release)
        return verdict or (is_in_vain(worksite, hand) if reasoners.allocation else None)
