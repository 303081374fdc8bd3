"""The plain words in which a log tells of a deed, and what they mean. The template lists them."""

import re
import unicodedata
from collections.abc import Mapping
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from rallypoint.maps.files import InputError
from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.scenarios.rescue.model import Severity
from rallypoint.simulator.facts import Mode
from rallypoint.simulator.rescue.events import Mishap

LONGEST_TEXT = 10_000


class Verb(Enum):
    """In the order that one person's deeds take, where they share a place and a time."""

    START = auto()
    ARRIVE = auto()
    FIND_BLOCK = auto()
    TURN_OFF = auto()
    SEARCH = auto()
    SURVEY = auto()
    SUFFER = auto()
    DELIVER = auto()
    DROP_KIT = auto()
    REPAIR = auto()
    FIX_VEHICLE = auto()
    RECOVER = auto()
    CLEAR = auto()
    TAKE_KIT = auto()
    LOAD = auto()
    NOTE = auto()
    PAUSE = auto()
    LEAVE = auto()


_NUMBERS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_PEOPLE = r"(?:casualt(?:y|ies)|victims?|patients?|survivors?|people|persons?|injured|wounded|subjects?)"
_CRITICAL, _SERIOUS = r"(?:critical|immediate|red|p1|t1)", r"(?:serious|delayed|yellow|p2|t2)"
_HURT = rf"\b(?:{_PEOPLE}|{_CRITICAL}|{_SERIOUS})\b"
_TRADES = {Trade.GAS: r"\bgas\b", Trade.POWER: r"\b(power|electric\w*)\b", Trade.WATER: r"\bwater\b"}
_PLANT = r"\b(gas|power|electric\w*|water|substations?|damage\w*|faults?|problems?|utilities)\b"
_ROAD = r"\b(block\w*|road|path|trail|debris|tree|obstruction)\b"
_MISHAPS = {
    Mishap.INJURY: r"\b((surveyor|self|got|was|is|am) (injured|hurt)|injury)\b|^(injured|hurt)$",
    Mishap.BREAKDOWN: r"\b(broke\w* down|breakdown|flat t[iy]re|puncture)\b",
}
_PAUSES = {
    Mode.RADIO: r"^(waiting )?on the radio",
    Mode.HOLDING: r"^(hold\w*|in reserve|stag(ed|ing))\b",
    Mode.WAITING: r"^(wait\w*|await\w*|stand\w* ?by)\b",
    Mode.IDLE: r"^(idle|rest\w*|((on|took|taking) (a )?)?break|available|free)\b",
}
_FOUND = r"\b(found|find\w*|located|search\w*|survey\w*|triag\w*|assess\w*|inspect\w*|check\w*|discover\w*)\b"
_MENDED = r"\b(repair\w*|fix\w*|mend\w*|restor\w*)\b"
_TAKEN = r"\b(load\w*|pick\w* up|pickup|collect\w*|took|tak\w+|evacuat\w*|fetch\w*)\b"
_GIVEN = r"\b(deliver\w*|unload\w*|drop\w*|hand\w* ?(over|off)|admitted|brought)\b"

_RULES = [
    (verb, [re.compile(pattern) for pattern in patterns])
    for verb, *patterns in (
        (Verb.NOTE, r"^(note|comment|remark|radio|message|call\w*|told|ask\w*|request\w*|order\w*|endex)\b"),
        (Verb.NOTE, r"^(needs?|will|must|should|plans?|about to|going to (repair|fix|load|survey|search))\b"),
        (Verb.NOTE, r"^(exercise (end\w*|over)|end of (the )?exercise)"),
        (
            Verb.START,
            r"^(startex|start$|(exercise|mission|drill) (start|beg)\w*|start\w* (of )?(the )?exercise)",
        ),
        (Verb.PAUSE, "|".join(_PAUSES.values())),
        (Verb.DROP_KIT, r"\bkits?\b", rf"{_GIVEN}|^left (a|the|\w+ kit)\b"),
        (Verb.LEAVE, r"^(left|leav\w+|depart\w*|set\w* (off|out)|en ?route|head\w+|going|return\w+ to)\b"),
        (Verb.FIX_VEHICLE, _MENDED, r"\b(vehicle|car|truck|van|bike|t[iy]re)\b"),
        (Verb.REPAIR, _MENDED, _PLANT),
        (Verb.TAKE_KIT, r"\bkits?\b", _TAKEN),
        (Verb.TURN_OFF, r"\b(off|isolat\w*|shut\w*|shutoff)\b", _PLANT),
        (Verb.DELIVER, rf"{_GIVEN}|^(took|carried|transported|evacuated) (.* )?to "),
        (Verb.LOAD, rf"^load|{_HURT}", _TAKEN),
        (Verb.CLEAR, r"\b(cleared|clearing|remov\w+|reopened)\b", _ROAD),
        (Verb.FIND_BLOCK, r"\b(block\w*|roadblock|impassable|obstruct\w*|(road|path) closed)\b"),
        (
            Verb.SEARCH,
            _FOUND,
            rf"\b{_PEOPLE}\b(?<!surveyor injured)|\d (critical|serious)|\b(nobody|no one)\b",
        ),
        (Verb.SURVEY, rf"{_FOUND}|\bdamage", _PLANT),
        (Verb.SEARCH, rf"^(search\w*|triag\w*)|^(\d+|no) (more )?{_HURT}|^found.*{_HURT}"),
        (Verb.REPAIR, _MENDED),
        (Verb.RECOVER, r"^(recover\w*|treated|fit again)( at .*)?$"),
        (Verb.SUFFER, "|".join(_MISHAPS.values())),
        (Verb.ARRIVE, r"^(arriv\w*|reached|on ?(scene|site)|at|back|returned|check\w* in)\b"),
    )
]
_DENIED = re.compile(r"\b(fail\w*|unsuccessful\w*|unable|cannot|(could|can|did)n? ?t|not)\b")
_BEGUN = re.compile(r"^(start(ed|ing|s)?|beg[aiu]n\w*|commenc\w+) (to )?")
_ENDED = re.compile(r"^(finish\w*|complet\w+|done) ")


class Deed(NamedTuple):
    verb: Verb
    text: str
    """In plain form, with numbers as digits, and without the scenario's names."""
    whole: str
    begun: bool
    """Whether the row tells of the start of the work, and not of its end."""
    failed: bool

    def says(self, pattern: str) -> bool:
        return re.search(pattern, self.text) is not None

    def names(self, name: str) -> bool:
        return f" {plain(name)} " in f" {self.whole} "

    def number(self, pattern: str) -> int | None:
        found = re.search(pattern, self.text)
        return int(found[1][:9]) if found else None

    @property
    def trades(self) -> list[Trade]:
        return [trade for trade, pattern in _TRADES.items() if self.says(pattern)]

    @property
    def mishap(self) -> Mishap | None:
        return next((mishap for mishap, pattern in _MISHAPS.items() if self.says(pattern)), None)

    @property
    def mode(self) -> Mode:
        return next(mode for mode, pattern in _PAUSES.items() if self.says(pattern))

    @property
    def hurt(self) -> list[Severity | None] | None:
        """One item for each casualty that it counts, with the severity if it gives that. None if no count."""
        text = re.sub(r"\b(site|casualty|due|by) [\d ]*\d\b(?! (critical|serious))", r"\1", self.text)
        text = re.sub(r"\b(an?|another) ", "1 ", re.sub(r"\b(no one|nobody|none|no)\b", "0 people", text))
        graded: list[Severity | None] = [
            severity
            for count, word in re.findall(rf"\b(?:(\d{{1,4}}) (?:more )?)?({_CRITICAL}|{_SERIOUS})\b", text)
            for severity in [Severity.CRITICAL if re.fullmatch(_CRITICAL, word) else Severity.SERIOUS]
            for _ in range(int(count or 1))
        ]
        total = re.search(rf"\b(\d{{1,4}}) (?:more |additional )?{_PEOPLE}\b", text)
        if not total:
            return graded or ([None] if self.says(r"\b(casualty|victim|patient)\b(?! survey)") else None)
        if len(graded) == 1 and not re.search(rf"\d (more )?({_CRITICAL}|{_SERIOUS})\b", text):
            return graded * int(total[1])  # As in "2 casualties, both serious".
        return graded + [None] * (int(total[1]) - len(graded))


def plain(text: str) -> str:
    """Without capitals, accents or punctuation."""
    bare = text if text.isascii() else re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return " ".join(re.findall(r"[^\W_]+", bare.casefold()))


def _replaced(words: str, meanings: Mapping[str, str]) -> str:
    for word, meaning in meanings.items():
        if word in words:
            words = f" {words} ".replace(f" {word} ", f" {meaning} ").strip()
    return words


def read_deed(text: str, aliases: Mapping[str, str], masks: Mapping[str, str]) -> Deed:
    """`aliases` gives the meaning of the team's own words, in plain form.

    `masks` hides the scenario's names in the same way, so that a failed compressor is no failed repair.
    """
    words = _replaced(plain(text[:LONGEST_TEXT]), aliases)
    if deed := _understood(_replaced(words, masks)):
        return deed._replace(whole=words)
    raise InputError(
        f"{text[:60]!r} is no deed that Rallypoint knows: use the template's words, "
        "give a word's meaning with --alias WORD=MEANING, or begin it with 'note'"
    )


@lru_cache(maxsize=4096)
def _understood(words: str) -> Deed | None:
    words = " ".join(str(_NUMBERS.index(each)) if each in _NUMBERS else each for each in words.split())
    words = words.replace("no 1 ", "nobody ").removesuffix("no 1") + "nobody" * words.endswith("no 1")
    doing = _ENDED.sub("", _BEGUN.sub("", words))
    for text in (doing, words):
        for verb, patterns in _RULES:
            if all(pattern.search(text) for pattern in patterns):
                denied = bool(_DENIED.search(text))
                # "Could not load" must never count as a load.
                if denied and verb not in (Verb.REPAIR, Verb.PAUSE, Verb.FIND_BLOCK):
                    verb = Verb.NOTE
                return Deed(verb, text, words, text != words and bool(_BEGUN.match(words)), denied)
    return None
