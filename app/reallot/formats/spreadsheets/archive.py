"""The zip file of XML parts that a workbook is, read as a stream and within limits."""

from __future__ import annotations

import posixpath
import zlib
from collections.abc import Callable
from io import BytesIO
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from reallot.errors import BadInput, Fault, TooLarge
from reallot.formats.text import MAX_BYTES, check_size

Attributes = dict[str, str]
OnStart = Callable[[str, Attributes], None]  # an element's name without its prefix, and its attributes
OnEnd = Callable[[str, str], None]  # the name, and the text since the last tag

# No real workbook comes near these. Past them, a parser's memory is many times the file's size.
MAX_PARTS = 10_000
MAX_DEPTH = 64
MAX_NAMES = 5_000
MAX_TAG_BYTES = 2**20
CHUNK_BYTES = 2**16
DAMAGE = (BadZipFile, zlib.error, expat.ExpatError, EOFError, RuntimeError, ValueError, LookupError, ArithmeticError)


def damaged() -> BadInput:
    return BadInput(Fault("", "this workbook is damaged or cut short, or is not XLSX; save it again as .xlsx"))


class Archive:
    def __init__(self, data: bytes) -> None:
        check_size(len(data))
        if data.count(b"PK\x01\x02") > MAX_PARTS:
            raise damaged()
        try:
            self.zip = ZipFile(BytesIO(data))
        except DAMAGE:
            raise damaged() from None
        self.parts = {part.filename.replace("\\", "/").lower(): part for part in self.zip.infolist()}
        # Reading a part stops at its declared size, so a false one gains nothing.
        if sum(part.file_size for part in self.zip.infolist()) > MAX_BYTES:
            raise TooLarge(Fault("", f"the workbook unpacks to more than {MAX_BYTES >> 20} MB; send it in parts"))

    def elements(self, part: str) -> list[tuple[str, Attributes]]:
        """For the small parts that list the sheets and their places."""
        found: list[tuple[str, Attributes]] = []

        def start(name: str, attributes: Attributes) -> None:
            if name in ("Relationship", "sheet", "workbookPr") and len(found) < MAX_PARTS:
                found.append((name, {_unprefixed(key): value for key, value in attributes.items()}))

        self.parse(part, start)
        return found

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that this one refers to, by the link's id."""
        folder, name = posixpath.split(part)
        return {
            link.get("Id", ""): (
                posixpath.basename(link.get("Type", "")),
                posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/").lower(),
            )
            for _, link in self.elements(posixpath.join(folder, "_rels", f"{name}.rels"))
        }

    def parse(self, part: str, on_start: OnStart, on_end: OnEnd = lambda name, text: None) -> None:
        """Whatever the handlers fail to convert or look up counts as damage too."""
        depth = 0
        text: list[str] = []

        def start(name: str, attributes: Attributes) -> None:
            nonlocal depth
            if (depth := depth + 1) > MAX_DEPTH:
                raise damaged()
            text.clear()
            on_start(_unprefixed(name), attributes)

        def end(name: str) -> None:
            nonlocal depth
            depth -= 1
            on_end(_unprefixed(name), "".join(text))
            text.clear()

        def refuse_entities(*_: object) -> None:
            raise damaged()

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text.append
        parser.StartDoctypeDeclHandler = refuse_entities
        try:
            if self.parts[part].compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                raise damaged()
            with self.zip.open(self.parts[part]) as file:
                while chunk := file.read(CHUNK_BYTES):
                    parser.Parse(chunk)
                    if file.tell() - parser.CurrentByteIndex > MAX_TAG_BYTES or len(parser.intern) > MAX_NAMES:
                        raise damaged()
                parser.Parse(b"", True)
        except DAMAGE:
            raise damaged() from None


def _unprefixed(name: str) -> str:
    return name.rpartition(":")[2]
