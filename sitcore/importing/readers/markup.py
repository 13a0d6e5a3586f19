"""XML as a tree of plain tags, without entities, outside references or unbounded growth."""

import codecs
import re
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.sax import ContentHandler, SAXParseException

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


class _Builder(ContentHandler):
    """Drops prefixes unread, since many programs write ones that they never declare."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.tree, self._name, self._depth = TreeBuilder(), name, 0

    def startElement(self, name: str, attrs: Any) -> None:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise InputError(at(self._name, too_deep().message))
        # Where two attributes differ only by their prefix, the first is the standard one.
        plain = {key.rpartition(":")[2]: value for key, value in reversed(attrs.items())}
        self.tree.start(name.rpartition(":")[2], plain)

    def endElement(self, name: str) -> None:
        self._depth -= 1
        self.tree.end(name.rpartition(":")[2])

    def characters(self, content: str) -> None:
        self.tree.data(content)


def parse_xml(text: str, name: str) -> Element:
    from defusedxml import DefusedXmlException
    from defusedxml.expatreader import DefusedExpatParser

    if max(text.count("<") - text.count("</"), text.count("=") // 3) > MAX_XML_ELEMENTS:
        cause = msg(
            "the file has over {most:,} XML elements. Save only the sheet or layer that you need.",
            most=MAX_XML_ELEMENTS,
        )
        raise InputError(at(name, cause))
    if max(map(text.count, ("<Placemark", "<wpt"))) > MAX_FEATURES:
        raise InputError(at(name, TOO_MANY_FEATURES))
    parser, builder = DefusedExpatParser(forbid_dtd=True), _Builder(name)
    parser.setContentHandler(builder)
    try:
        parser.feed(text.lstrip())
        parser.close()
    except DefusedXmlException:
        raise InputError(at(name, DOCTYPE_REFUSED)) from None
    except SAXParseException as error:
        raise InputError(
            msg(
                "{name}, line {line}: this is not valid XML ({cause}). Save it again from the "
                "program that made it.",
                name=name,
                line=error.getLineNumber(),
                cause=error.getMessage(),
            )
        ) from None
    return builder.tree.close()


def text_of(element: Element | None) -> str:
    return "" if element is None else "".join(element.itertext()).strip()
