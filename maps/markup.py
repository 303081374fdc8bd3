"""Parse XML safely: entities are never expanded, nothing is fetched, and every fault has its line."""

import codecs
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from xml.parsers import expat

from rallypoint.maps.files import InputError

DEEPEST_NESTING = 100
MOST_ELEMENTS = 5_000_000

_EAST_ASIAN = re.compile(
    rb"""<\?xml [^>]{0,40}encoding=["']"""
    rb"""(gbk|gb2312|gb18030|big5|shift[_-]jis|cp932|cp949|euc-jp|euc-kr)["']""",
    re.I,
)
_LATE_DECLARATION = re.compile(rb"\A(\s+)(<\?xml [^>]*>)")


class XmlReader:
    """A subclass is told of each element's start and end. An `InputError` that it raises gets the line."""

    line = 1

    def start(self, name: str, attributes: dict[str, str]) -> None:
        """An element opens."""

    def end(self, name: str) -> None:
        """An element closes."""

    def text(self, text: str) -> None:
        """Text lies between two tags."""

    def parse(self, content: bytes) -> None:
        # An editor that saves in another encoding writes its mark but leaves the declaration as it was.
        is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        stated = "UTF-16" if is_utf16 else "UTF-8" if content.startswith(codecs.BOM_UTF8) else None
        if wide := _EAST_ASIAN.match(
            content
        ):  # Expat knows only encodings of one byte a letter, and Unicode's.
            with suppress(UnicodeDecodeError):
                content, stated = content.decode(wide[1].decode()).encode(), "UTF-8"
        parser = expat.ParserCreate(stated)

        def check_doctype(name: str, system: str | None, public: str | None, declares: int) -> None:
            self.line = parser.CurrentLineNumber
            if declares:
                raise InputError(
                    "the XML declares entities or other rules of its own, which a map never needs"
                )

        def start(name: str, attributes: dict[str, str]) -> None:
            self.line = parser.CurrentLineNumber
            self.start(name, attributes)

        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = check_doctype
        parser.StartElementHandler = start
        parser.EndElementHandler = self.end
        parser.CharacterDataHandler = self.text
        # Pasted text may begin with blank lines, which XML allows after its declaration but not before.
        content = _LATE_DECLARATION.sub(rb"\2\1", content, count=1)
        try:
            parser.Parse(content, True)
        except InputError as fault:
            raise InputError(fault.cause, None, self.line) from None
        except expat.ExpatError as fault:
            cause = _explain(fault, content[parser.ErrorByteIndex :][:4])
            raise InputError(cause, None, fault.lineno, fault.offset + 1) from None
        except (LookupError, ValueError):
            cause = "the XML declares an encoding that can't be read: save it as UTF-8"
            raise InputError(cause, None, 1) from None


@dataclass(slots=True)
class Element:
    """Its name and its attributes' names are in lower case, without their namespace's prefix."""

    name: str
    attributes: dict[str, str]
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def all(self, name: str) -> list["Element"]:
        return [child for child in self.children if child.name == name]

    def within(self, name: str) -> Iterator["Element"]:
        """The elements of that name at any depth below this one, in order."""
        for child in self.children:
            if child.name == name:
                yield child
            elif child.children:
                yield from child.within(name)

    def text_of(self, name: str) -> str:
        return next((child.text for child in self.children if child.name == name), "")

    def attribute(self, name: str) -> str:
        if name not in self.attributes:
            raise self.fault(f"<{self.name}> lacks its {name!r}")
        return self.attributes[name].strip()

    def number(self, text: str) -> float:
        """A number that is written in this element."""
        with suppress(ValueError):
            if math.isfinite(number := float(text)):
                return number
        raise self.fault(f"<{self.name}> should hold a number like 43.73 where it has {text[:40]!r}")

    def fault(self, cause: str) -> InputError:
        return InputError(cause, None, self.line)


def read_tree(content: bytes) -> Element:
    builder = _TreeBuilder()
    builder.parse(content)
    return builder.open[0].children[0]


def root_name(content: bytes) -> str:
    """The name of the outermost element, without reading the rest."""
    try:
        _RootFinder().parse(content)
    except _Found as found:
        return str(found)
    raise InputError("the XML holds nothing")


class _Found(Exception):
    pass


class _RootFinder(XmlReader):
    def start(self, name: str, attributes: dict[str, str]) -> None:
        raise _Found(_plain(name))


class _TreeBuilder(XmlReader):
    def __init__(self) -> None:
        self.open = [Element("", {}, 0)]
        self._texts: list[str] = []
        self._count = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._count += 1
        if self._count > MOST_ELEMENTS:
            raise InputError(f"XML may hold {MOST_ELEMENTS:,} elements: cut out the part that you need")
        if len(self.open) > DEEPEST_NESTING:
            raise InputError("the XML is nested too deeply to be a map")
        element = Element(_plain(name), {_plain(key): value for key, value in attributes.items()}, self.line)
        self.open[-1].children.append(element)
        self.open.append(element)
        self._texts.clear()

    def text(self, text: str) -> None:
        self._texts.append(text)

    def end(self, name: str) -> None:
        self.open.pop().text = "".join(self._texts).strip()
        self._texts.clear()


@lru_cache(maxsize=1024)
def _plain(name: str) -> str:
    return name.rpartition(":")[2].lower()


def _explain(fault: expat.ExpatError, culprit: bytes) -> str:
    cause = expat.ErrorString(fault.code)
    if cause in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN):
        return "the XML ends too soon: the file was cut short"
    if not culprit[:1].isascii() and culprit.decode(errors="replace").startswith("\ufffd"):
        return "this character is not in the encoding that the XML declares: save the file as UTF-8"
    return f"broken XML: {cause}"
