"""The short HTML that a notebook shows of a network, a graph or a result. Labels stay text."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import Any

_LONGEST = 80
_LABELS_SHOWN = 5
# These classes keep a notebook from typesetting what stands between two dollar signs.
_NO_MATH = "tex2jax_ignore mathjax_ignore"


def summary_html(
    title: str,
    facts: Mapping[str, Any],
    table: Mapping[str, Sequence[Any]] | None = None,
    remarks: Iterable[str] = (),
) -> str:
    """A title, the facts that are not None in two columns, a table of labels and numbers."""
    rows = "".join(
        f'<tr><th style="text-align:left">{escape(name)}</th>'
        f'<td style="text-align:left">{_text(brief(value))}</td></tr>'
        for name, value in facts.items()
        if value is not None
    )
    below = "".join(f"<div><small>{escape(clipped(each, 240))}</small></div>" for each in remarks)
    return (
        f'<div class="{_NO_MATH}"><b>{escape(title)}</b><table>{rows}</table>'
        f"{_table_html(table) if table else ''}{below}</div>"
    )


def brief(value: Any) -> str:
    """A fact as text. A number has its thousands marked, and else about four digits."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if 0.999 < value < 1:  # an availability, which lies in its later digits
        return f"{value:.8g}"
    return f"{value:,.0f}" if isinstance(value, int) or abs(value) >= 1000 else f"{value:.4g}"


def first_labels(labels: Sequence[Any]) -> str:
    """How many there are, and the first few. Constant time."""
    first = ", ".join(clipped(str(label), 20) for label in labels[:_LABELS_SHOWN])
    return f"{len(labels):,}: {first}{', ...' * (len(labels) > _LABELS_SHOWN)}" if first else "0"


def clipped(text: str, longest: int = _LONGEST) -> str:
    """The text, or its start. A lone surrogate, which no notebook can save, is spelled out."""
    text = text if len(text) <= longest else f"{text[: longest - 3]}..."
    return text.encode(errors="backslashreplace").decode()


def _table_html(table: Mapping[str, Sequence[Any]]) -> str:
    filled = {name: own for name, own in table.items() if any(each is not None for each in own)}
    head = "".join(f"<th>{escape(name)}</th>" for name in filled)
    body = "".join(
        f"<tr>{''.join(map(_cell, row))}</tr>" for row in zip(*filled.values(), strict=True)
    )
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>" if body else ""


def _cell(value: Any) -> str:
    # A whole number may be a label, so it gets no commas.
    text = "" if value is None else brief(value) if isinstance(value, float) else str(value)
    return f"<td>{_text(text)}</td>"


def _text(text: str) -> str:
    return escape(clipped(text, 2 * _LONGEST))


def network_html(network: Any) -> str:
    """Of a `Network`. Linear time in its weights and inactive edges."""

    def total(amounts: Any) -> str | None:
        unit = network.weight_unit or ""
        return None if amounts is None else f"{brief(float(amounts.sum()))} {unit}".strip()

    edges = network.edge_labels
    facts = {
        "Format": network.format,
        "Nodes": first_labels(network.nodes),
        "Edges": network.num_edges if edges is None else first_labels(edges),
        "Inactive edges": None if network.inactive is None else int(network.inactive.sum()),
        "Sources": first_labels(network.sources) if network.sources else None,
        "Total weight": total(network.weights),
        "Total capacity": total(network.capacities),
        "Positions": None if network.positions is None else network.crs or "yes",
    }
    return summary_html("Network", facts, remarks=network.notes[:_LABELS_SHOWN])


def structure_html(graph: Any) -> str:
    """Of a `DecrementalGraph` or a `SupplyNetwork`, as it stands. It asks only for counts."""
    facts = {
        "Nodes": f"{graph.num_nodes:,} of {len(graph.nodes):,} remain",
        "Edges": f"{graph.num_edges:,} of {len(graph.edges):,} remain",
    }
    if hasattr(graph, "num_supplied"):
        facts |= {"Sources": first_labels(list(graph.sources)), "Supplied": graph.num_supplied}
        if graph.supplied_weight != graph.num_supplied:  # they are equal without weights
            facts["Supplied weight"] = graph.supplied_weight
    else:
        facts |= {
            "Components": graph.num_components,
            "Largest component": graph.largest_component_size,
            "Bridges": graph.num_bridges,
            "Articulation points": graph.num_articulation_points,
        }
    return summary_html(type(graph).__name__, facts)
