"""What the three games' files share: a version, the author's names, and numbers."""

import unicodedata
from functools import partial
from typing import Annotated, Any

from pydantic import BeforeValidator

from rallypoint.scenarios.file.problem_files import check_version
from rallypoint.scenarios.file.sections import Section
from rallypoint.scenarios.values import number, quoted, whole

VERSION = 1
MOST_UNITS = 1_000_000


def author_name(value: object, what: str = "a name") -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float) or not str(value).strip():
        raise ValueError(f"must be {what}, not {quoted(value)}")
    return unicodedata.normalize("NFC", str(value).strip())


Name = Annotated[str, BeforeValidator(author_name)]
Payoff = Annotated[float, BeforeValidator(lambda value: number(value))]
Units = Annotated[int, BeforeValidator(partial(whole, least=0, most=MOST_UNITS))]


class GameFile(Section):
    version: Any = VERSION

    @classmethod
    def long_form(cls, value: Any) -> Any:
        check_version(value, VERSION)
        return value
