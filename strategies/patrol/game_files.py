"""What the files of tours and of operations share: a version, the author's names, and numbers."""

import unicodedata
from functools import partial
from typing import Annotated, Any

from pydantic import BeforeValidator

from rallypoint.scenarios.file.sections import Section, folded
from rallypoint.scenarios.values import Fault, number, quoted, whole

VERSION = 1
MOST_UNITS = 1_000_000


def author_name(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float) or not str(value).strip():
        raise ValueError(f"must be a name, not {quoted(value)}")
    return unicodedata.normalize("NFC", str(value).strip())


Name = Annotated[str, BeforeValidator(author_name)]
Payoff = Annotated[float, BeforeValidator(lambda value: number(value))]
Units = Annotated[int, BeforeValidator(partial(whole, least=0, most=MOST_UNITS))]


class GameFile(Section):
    version: Any = VERSION

    @classmethod
    def long_form(cls, value: Any) -> Any:
        """Looks at the version first, since a later one would explain an unknown key."""
        given = folded(value).get("version")
        try:
            version = VERSION if given is None else whole(given, 1, 10**9)
        except ValueError as fault:
            raise Fault(str(fault), "version") from None
        if version > VERSION:
            cause = f"this is version {version}, and this Rallypoint reads up to {VERSION}: upgrade it"
            raise Fault(cause, "version")
        return value
