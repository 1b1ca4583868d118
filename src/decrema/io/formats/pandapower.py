"""pandapower's JSON. Only its tables are read: `from_json` would build whatever a file names."""

import json
from typing import Any

from decrema._models.elements import Elements
from decrema.errors import InvalidInput
from decrema.io._format import Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.json_document import document_of
from decrema.io._text.source import Source
from decrema.io.formats._libraries import errors_naming_file


def parse(source: Source) -> ParsedNetwork:
    from decrema._models.pandapower import parse_net

    root = document_of(source).root
    with errors_naming_file(source):
        tables = _content(root, "net")
        if not isinstance(tables, dict) or "bus" not in tables:
            raise InvalidInput("this pandapower net has no table bus")
        return parse_net(lambda name: _table(name, tables.get(name)), source.options.leave_out)


def _content(item: Any, name: str) -> Any:
    """An object is wrapped with the name of its class, and may be JSON within a string."""
    content = item.get("_object", item) if isinstance(item, dict) else item
    try:
        return json.loads(content) if isinstance(content, str) else content
    except (ValueError, RecursionError):
        raise InvalidInput(f"the {name} is damaged: it is not JSON") from None


def _table(name: str, item: Any) -> Elements:
    if item is None:
        return Elements(name)
    content = _content(item, f"table {name}")
    try:
        if "columns" not in content:  # before version 2: each column maps the index to a value
            keys = list(next(iter(content.values()), ()))
            columns = {column: [own[key] for key in keys] for column, own in content.items()}
            return Elements(name, list(map(int, keys)), columns)
        index, names, rows = content["index"], content["columns"], content["data"]
        if isinstance(index, list) and len(index) == len(rows):
            values = map(list, zip(*rows, strict=True)) if rows else ([] for _ in names)
            return Elements(name, index, dict(zip(names, values, strict=True)))
    except (TypeError, ValueError, LookupError, AttributeError):
        pass
    raise InvalidInput(f"the table {name} is damaged: its rows, columns and index do not fit")


def _is_net(source: Source) -> bool:
    root = document_of(source).root
    if not isinstance(root, dict):
        return False
    return root.get("_class") == "pandapowerNet" or {"bus", "line", "ext_grid"} <= root.keys()


FORMAT = Format("pandapower", parse, signature=_is_net, options=("leave_out",), kind_of="json")
