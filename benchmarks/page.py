"""Rows as Markdown tables, and their places between markers in the page."""

from pathlib import Path
from typing import Any, TypeAlias

Row: TypeAlias = dict[str, Any]


def table(rows: list[Row]) -> str:
    """The first row names the columns. Numbers stand to the right, and None is a blank."""
    names = list(rows[0])
    rules = ["---" if any(isinstance(row[name], str) for row in rows) else "--:" for name in names]
    lines = [names, rules, *([_cell(row[name]) for name in names] for row in rows)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _cell(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, int):
        return f"{value:,}"
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.0f}" if rounded >= 100 else f"{rounded:#.3g}"


def write_table(path: Path, section: str, rows: list[Row], picture: Path | None) -> None:
    """Replace one section's table."""
    opening, closing = f"<!-- {section} -->\n", f"<!-- /{section} -->"
    before, _, rest = path.read_text("utf-8").partition(opening)
    _, found, after = rest.partition(closing)
    if not found:
        raise ValueError(f"{path} has no markers for {section}")
    block = f"\n{table(rows)}\n\n"
    if picture:
        block += f"![Plot of the table above](images/{picture.name})\n\n"
    path.write_text(f"{before}{opening}{block}{closing}{after}", "utf-8")
