"""A listing as an HTML table, which `assets/tables.js` then sorts, searches and downloads."""

from collections import Counter
from dataclasses import replace
from html import escape
from typing import Any

from decrema.report.digest import Abridged, Figure, Listing, cell_text

_ROWS_AT_FIRST = 100  # the others are hidden, and cost no layout until the reader scrolls to them
_LONGEST_UNBROKEN = 25
_TOOLS = (
    '<div class="tools" hidden><input type="search" placeholder="Search" aria-label="Search">'
    '<button class="download">Download CSV</button></div>'
)


def listing_html(listing: Listing, linked: bool) -> str:
    """A section with the title, the state and the table. `linked` rows steer the map."""
    listing = replace(listing, columns=listing.foremost_first() | listing.page_columns)
    state = f'<p class="state">{escape(listing.state)}</p>' * bool(listing.state)
    heading = f"<div><h2>{escape(listing.title)}</h2>{state}</div>"
    rows = _rows(listing, linked)
    if not rows:
        return f'<section class="listing">{heading}<p>{escape(listing.empty)}</p></section>'
    numeric = dict(zip(listing.columns, listing.numeric(), strict=True))
    subject = listing.subject or next((name for name in numeric if not numeric[name]), None)
    head = ""
    for name in listing.columns:
        roles = {"n": numeric[name], "bar": name == listing.bar, "subject": name == subject}
        classes = " ".join(role for role in roles if roles[role])
        head += f'<th scope="col" class="{classes}"><button>{escape(name)}</button></th>'
    more = f" {listing.left_out:,} more are not in this page." * bool(listing.left_out)
    return (
        f'<section class="listing"><header>{heading}{_TOOLS}</header>'
        f'<div class="rows" tabindex="0" role="region" aria-label="{escape(listing.title)}">'
        f"<table><thead><tr>{head}</thead><tbody>{''.join(rows)}</tbody></table></div>"
        f'<p class="extent"><span aria-live="polite"></span>{more}</p></section>'
    )


def _rows(listing: Listing, linked: bool) -> list[str]:
    members = Counter(listing.heads or ())
    kinds = list(map(_kind, listing.columns.values(), listing.numeric()))
    rows = []
    for at, values in enumerate(zip(*listing.columns.values(), strict=True)):
        marks = " hidden" * (at >= _ROWS_AT_FIRST)
        if linked and listing.targets:
            marks += ' data-{}="{}"'.format(*listing.targets[at])
        if listing.heads and members[listing.heads[at]] > 1:
            marks += f' data-head="{listing.heads[at]}"'
        rows.append(f"<tr{marks}>{''.join(map(_cell, values, kinds))}</tr>")
    return rows


def _kind(column: list[Any], numeric: bool) -> str:
    """The class of a column's cells. A time or a short name is never broken."""
    if numeric:
        return "n"
    return "short" * all(len(cell_text(cell)) <= _LONGEST_UNBROKEN for cell in column)


def _cell(value: Any, kind: str) -> str:
    if isinstance(value, Abridged):
        return f"<td class=long><div>{escape(value.whole)}</div></td>"
    exact = isinstance(value, Figure) and value.exact is not None
    marks = f" class={kind}" * bool(kind) + (f' data-exact="{value.exact}"' if exact else "")
    return f"<td{marks}>{escape(cell_text(value))}</td>"
