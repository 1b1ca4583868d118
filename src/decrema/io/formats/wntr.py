"""WNTR's JSON, which holds the records of its `to_dict`."""

from typing import Any

from decrema.io._format import Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.json_document import document_of
from decrema.io._text.source import Source
from decrema.io.formats._libraries import errors_naming_file


def parse(source: Source) -> ParsedNetwork:
    from decrema._models.wntr import parse_records

    document = document_of(source)
    root = _members(document.root)
    for key in "nodes", "links":
        if not isinstance(root.get(key), list):
            raise source.error(f"this WNTR model has no list of {key}")
        for place, record in enumerate(root[key]):
            if not isinstance(record, dict):
                raise document.error(f"each of the {key} must be an object", (key, place))
    hydraulic = _members(_members(root.get("options")).get("hydraulic"))
    with errors_naming_file(source):
        return parse_records(root["nodes"], root["links"], hydraulic)


def _members(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _is_model(source: Source) -> bool:
    root = _members(document_of(source).root)
    links = root.get("links")
    first = _members(links[0]) if isinstance(links, list) and links else {}
    return str(root.get("version")).startswith("wntr-") or "start_node_name" in first


FORMAT = Format("wntr", parse, signature=_is_model, kind_of="json")
