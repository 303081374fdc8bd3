"""The grammar of guidance, and what to tell someone whose text does not fit it."""

from dataclasses import dataclass
from functools import cache
from typing import Any, Self

from lark import Lark, Token, Tree
from lark.exceptions import UnexpectedCharacters, UnexpectedToken

from rallypoint.scenarios.words import listed

# Brackets and colons settle the structure, so commas and semicolons can count as spacing. A number
# takes in a sign or a decimal comma only so that it can be refused with the cause.
GRAMMAR = r"""
    start: group*
    group: NAME+ COLON element*
    element: OPEN NAME [constraints] [bound] CLOSE
    constraints: _OPEN_LIST (choice | limit)* _CLOSE_LIST
    choice: NAME OPEN NAME+ CLOSE
    limit: OPEN NAME NUMBER CLOSE
    bound: [COMPARISON] NUMBER

    NAME: /[^\W\d][\w-]*/
    NUMBER: /[-+]?([0-9]+(,[0-9]+|\.[0-9]*)?|\.[0-9]+)(e[-+]?[0-9]+)?/i
    COMPARISON: /[<>]/
    COLON: ":"
    OPEN: "("
    CLOSE: ")"
    _OPEN_LIST: "["
    _CLOSE_LIST: "]"

    %ignore /[\s,;\u200b\u2060\ufeff]+/
    %ignore /#[^\n]*/
"""
LONGEST_QUOTE = 60
"""Characters of the user's text that a message repeats."""

_END = "$END"
_EXPECTED = {
    "_OPEN_LIST": "constraints in '[ ]'",
    "COMPARISON": "a time bound such as >10",
    "NUMBER": "a number",
    "NAME": "a name",
    "OPEN": "'('",
    "CLOSE": "')'",
}


@dataclass(frozen=True, slots=True, order=True)
class Remark:
    """Something to say about a stretch of one line. Lines and columns count from 1."""

    line: int
    column: int
    length: int
    cause: str

    @classmethod
    def at(cls, token: Token, cause: str) -> Self:
        return cls(token.line or 1, token.column or 1, len(token), cause)


def quoted(text: str) -> str:
    return repr(str(text) if len(text) <= LONGEST_QUOTE else f"{text[:LONGEST_QUOTE]}…")


@cache
def _parser() -> Lark:
    return Lark(GRAMMAR, parser="lalr", lexer="basic")


def tree_of(text: str) -> Tree[Token] | Remark:
    """The parse tree, or the first place at which the text leaves the grammar."""
    parser: Any = _parser().parse_interactive(text)  # Lark leaves its methods unannotated.
    seen = [Token("START", "")]
    try:
        for token in parser.iter_parse():
            seen.append(token)
        tree: Tree[Token] = parser.feed_eof()
    except UnexpectedCharacters as fault:
        stray = Token("STRAY", fault.char, line=fault.line, column=fault.column)
        return _explain(seen[-1], stray, parser.accepts())
    except UnexpectedToken as fault:
        return _explain(seen[-2] if fault.token is seen[-1] else seen[-1], fault.token, parser.accepts())
    return tree


def _explain(previous: Token, found: Token, wanted: set[str]) -> Remark:
    if "COLON" in wanted and previous.casefold().startswith("task_"):
        return Remark.at(previous, "a task goes in round brackets, as in (task_site_01, [], 0)")
    if wanted == {"OPEN"} and found.type != _END and previous.casefold() not in ("only", "no"):
        return Remark.at(previous, f"{quoted(previous)} must go inside only(…) or no(…)")
    if found.type == _END:
        return Remark.at(previous, f"the text ends too soon: expected {_in_words(wanted)}")
    return Remark.at(found, f"expected {_in_words(wanted)}, but found {quoted(found)}")


def _in_words(terminals: set[str]) -> str:
    if _END in terminals:
        element = " or an element such as (task_site_01, [], 0)" if "OPEN" in terminals else ""
        return f"an agent's name{element}"
    if "COLON" in terminals:
        return "':' after the subteam"
    if "_CLOSE_LIST" in terminals:
        return "only(…), no(…), a limit such as (load_critical, 2) or ']'"
    if "COMPARISON" in terminals:
        terminals = terminals - {"NUMBER"}
    return listed([words for terminal, words in _EXPECTED.items() if terminal in terminals], "or")
