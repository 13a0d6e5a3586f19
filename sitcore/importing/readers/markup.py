"""XML as a tree of plain tags, without entities, outside references or unbounded growth."""

import codecs
import re
from functools import cache
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ...errors import InputError
from ...scenario.limits import MAX_FEATURES, MAX_NESTING, MAX_XML_ELEMENTS
from ...text import at, msg
from ..geometry.shape import too_deep
from .layer import TOO_MANY_FEATURES

DOCTYPE_REFUSED = msg(
    "XML with a DOCTYPE is not read, as it can refer to other files. Remove that."
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding=["']([\w-]{1,20})["']""")


def declared_encoding(content: bytes) -> str | None:
    """The code page that an XML file names, if it is one for text."""
    try:
        found = _DECLARED.match(content)
        name = codecs.lookup(found[1].decode()).name if found else ""
    except LookupError:
        return None
    return name if name.startswith(("iso8859", "cp", "gb", "shift", "euc", "koi", "big")) else None


def parse_xml(text: str, name: str) -> Element:
    """Prefixes are dropped unread, since many programs write ones that they never declare."""
    if max(text.count("<") - text.count("</"), text.count("=") // 3) > MAX_XML_ELEMENTS:
        cause = msg(
            "the file has over {most:,} XML elements. Save only the sheet or layer that you need.",
            most=MAX_XML_ELEMENTS,
        )
        raise InputError(at(name, cause))
    if max(map(text.count, ("<Placemark", "<wpt"))) > MAX_FEATURES:
        raise InputError(at(name, TOO_MANY_FEATURES))
    tree, within, bare = TreeBuilder(), list[str](), cache(lambda tag: tag.rpartition(":")[2])

    def start(tag: str, attributes: dict[str, str]) -> None:
        within.append(tag := bare(tag))
        if len(within) > MAX_NESTING:
            raise InputError(at(name, too_deep().message))
        # Where two attributes differ only by their prefix, the first is the standard one.
        tree.start(tag, attributes and {bare(k): v for k, v in reversed(attributes.items())})

    def refuse(*_: object) -> None:
        """Without a DOCTYPE there are no entities, within the file or outside it."""
        raise InputError(at(name, DOCTYPE_REFUSED))

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.StartElementHandler = refuse, start
    parser.EndElementHandler = lambda _: tree.end(within.pop())
    parser.CharacterDataHandler, parser.buffer_text = tree.data, True
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        cause = msg(
            "{name}, line {line}: this is not valid XML ({cause}). Save it again from the program "
            "that made it.",
            name=name,
            line=error.lineno,
            cause=expat.ErrorString(error.code),
        )
        raise InputError(cause) from None
    return tree.close()


def text_of(element: Element | None) -> str:
    return "" if element is None else "".join(element.itertext()).strip()
