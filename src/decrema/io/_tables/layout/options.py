"""Checks the options by which the caller says how to read a table."""

import operator
import re
from typing import Any

from decrema._support.messages import option_name, shown
from decrema.errors import InvalidInput
from decrema.io._tables.layout.dialect import BLANKS


def table_options(
    columns: object = None,
    status: object = None,
    circuits: object = False,
    delimiter: object = None,
    header: object = None,
    sheet: object = None,
) -> dict[str, Any]:
    """The fields of `Options` that concern tables."""
    sheets = tuple(sheet) if isinstance(sheet, list | tuple) else (sheet,)
    _require(header is None or isinstance(header, bool), "header", "True or False", header)
    is_sheet = sheet is None or (sheets and all(isinstance(each, str | int) for each in sheets))
    _require(is_sheet, "sheet", "a name or a position, or a list of them", sheet)
    is_status = status is None or status is False or (isinstance(status, str) and status)
    _require(is_status, "status", 'a column, such as "live" or "state=closed", or False', status)
    _require(isinstance(circuits, bool | str), "circuits", "True, False or a column", circuits)
    return {
        "columns": _checked_columns(columns),
        "delimiter": _checked_delimiter(delimiter),
        "header": header,
        "sheet": None if sheet is None else sheets,
        "status": status,
        "circuits": circuits or None,
    }


def _require(holds: object, name: str, expected: str, given: object) -> None:
    if not holds:
        raise InvalidInput(f"{option_name(name)} must be {expected}, not {shown(given)}")


def _checked_columns(columns: Any) -> tuple[str | int, ...] | None:
    if columns is None:
        return None
    try:
        first, second = (c if isinstance(c, str) else operator.index(c) for c in columns)
        is_pair = all(isinstance(c, str) or 0 <= c < 1 << 16 for c in (first, second))
    except (TypeError, ValueError):
        is_pair = False
    is_pair &= not isinstance(columns, str | bytes)
    _require(is_pair, "columns", "two names or positions from 0", columns)
    return first, second


def _checked_delimiter(delimiter: Any) -> str | None:
    """As the tokenizer takes it."""
    if delimiter is None:
        return None
    is_text = isinstance(delimiter, str) and re.fullmatch(
        r'[^"\r\n\0\ud800-\udfff]{1,8}', delimiter
    )
    _require(is_text, "delimiter", 'a character such as ";", or " " for any blanks', delimiter)
    return {" ": BLANKS, r"\t": "\t", "tab": "\t"}.get(delimiter, str(delimiter))
