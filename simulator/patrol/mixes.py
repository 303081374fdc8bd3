"""A plan's odds, in the one form that all three kinds of patrol declare, record and draw from."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache
from random import Random
from typing import NamedTuple

Posts = tuple[str, ...]


class Lot(NamedTuple):
    """So many different posts, picked evenly. With `odds`, each pick is made alone, so two may coincide."""

    picks: int
    among: Posts
    odds: tuple[float, ...] = ()


class Deployment(NamedTuple):
    chance: float
    posts: Posts
    lots: tuple[Lot, ...] = ()


Mix = tuple[Deployment, ...]


def observed(shifts: Iterable[Iterable[str]]) -> Mix:
    """As it looks to someone who has watched these shifts. With none, no post is ever held."""
    seen = Counter(tuple(sorted(posts)) for posts in shifts) or Counter[Posts]([()])
    return tuple(Deployment(count / seen.total(), posts) for posts, count in sorted(seen.items()))


def draw(mix: Mix, luck: Random) -> Posts:
    [deployment] = luck.choices(mix, [each.chance for each in mix])
    posts = set(deployment.posts)
    for picks, among, odds in deployment.lots:
        posts.update(luck.choices(among, odds, k=picks) if odds else luck.sample(among, picks))
    return tuple(sorted(posts))


@lru_cache(maxsize=16)
def coverage(mix: Mix) -> Mapping[str, float]:
    """The chance that each post is held, the likeliest first, for those that ever are."""
    shares: dict[str, list[float]] = defaultdict(list)
    for chance, posts, lots in mix:
        for post in posts:
            shares[post].append(chance)
        for picks, among, odds in lots:
            for place, post in enumerate(among):
                shares[post].append(chance * (1 - (1 - odds[place]) ** picks if odds else picks / len(among)))
    totals = {post: min(math.fsum(each), 1.0) for post, each in sorted(shares.items())}
    return {post: totals[post] for post in sorted(totals, key=lambda post: -totals[post]) if totals[post]}


def can_give(mix: Mix, posts: Iterable[str]) -> bool:
    """Whether a draw could come out so."""
    drawn = set(posts)

    def fits(deployment: Deployment) -> bool:
        rest = drawn.difference(deployment.posts)
        for picks, among, odds in deployment.lots:
            if not (min(picks, 1) if odds else picks) <= len(rest.intersection(among)) <= picks:
                return False
            rest.difference_update(among)
        return not rest and drawn.issuperset(deployment.posts)

    return any(fits(deployment) for deployment in mix if deployment.chance)
