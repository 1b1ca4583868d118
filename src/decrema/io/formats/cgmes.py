"""CGMES, through pypowsybl: its profiles in a folder or a zip archive, or one that stands alone."""

import io
from collections.abc import Iterator
from zipfile import ZipFile

from decrema.io._format import Format, has_xml_root
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.folder import Folder, folder_of
from decrema.io._text.source import Source
from decrema.io._text.unpack import unpack
from decrema.io.formats._powsybl import parse_file
from decrema.io.formats._xml import decoded_xml, plain_xml

_is_profile = has_xml_root(rb"RDF\b[^>]*iec\.ch/TC57/")


def parse(source: Source) -> ParsedNetwork:
    if source.is_folder:
        profiles = list(_profiles(source, folder_of(source)))
    else:
        profiles = [decoded_xml(source)]
    if not any(
        b":Switch.open>" in text or b":ACDCTerminal.connected>" in text for text in profiles
    ):
        source.warn(
            "there is no steady-state profile (SSH), so switches are in their normal state and "
            "loads may be unknown: pass the folder or archive with all the profiles"
        )
    packed = io.BytesIO()
    with ZipFile(packed, "w") as archive:
        for number, text in enumerate(profiles):
            archive.writestr(f"case_{number}.xml", text)
    return parse_file(source, "CGMES model", "case.zip", packed.getvalue())


def _profiles(source: Source, folder: Folder) -> Iterator[bytes]:
    for name in folder:
        if name.endswith((".xml", ".zip")):  # each profile may be an archive of its own
            part = Source(f"{source.name}/{name}", folder[name])
            unpack(part)
            part.data = part.data.removeprefix(b"\xef\xbb\xbf")
            if _is_profile(part):
                yield plain_xml(part, part.data)


def _has_profile(source: Source) -> bool:
    return any(_profiles(source, folder_of(source)))


FORMAT = Format(
    "cgmes",
    parse,
    signature=_is_profile,
    in_folder=_has_profile,
    aliases=("cim",),
    options=("leave_out",),
    priority=1,
)
