"""A GeoDataFrame of lines, be it the user's own or a GIS file's. geopandas is loaded by then."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._models.osmnx import same_street
from decrema._support.messages import option, shown
from decrema._support.polylines import Polylines
from decrema.io._maps.attributes import inactive_features
from decrema.io._maps.courses import add_courses
from decrema.io._maps.lines import join_lines, note_other_shapes
from decrema.io._parsed import ParsedNetwork
from decrema.io._tables.cells.column_names import find_ends
from decrema.io._text.source import Source

# From a DataFrame and the options for tables, the edges of its rows.
TableReader = Callable[..., ParsedNetwork]

OPTIONS = ("columns", "status", "snap", "join")


def parse_lines(source: Source, frame: Any, read_table: TableReader) -> ParsedNetwork:
    """By the columns that name the ends, else by the geometry. Every edge has its `rows`."""
    options = source.options
    shapes = frame.geometry.to_numpy() if frame.active_geometry_name else np.full(len(frame), None)
    table = frame.select_dtypes(exclude="geometry").pipe(source.require("pandas").DataFrame)
    names = [str(name) for name in (*table.columns, *table.index.names)]
    by_geometry = options.snap is not None or options.join is not None
    has_arcs = {"u", "v", "key", "osmid"} <= set(names) or names[-3:] == ["u", "v", "key"]
    is_osmnx = has_arcs and options.columns in (None, ("u", "v"))
    columns: tuple[str | int, ...] | None = options.columns
    if not (columns or by_geometry):
        columns = ("u", "v") if is_osmnx else _named_ends(source, table)
    points, part_of, row_of_part, left_out = _parts(source, shapes)

    def values(column: int, count: int | None) -> list[Any]:
        own = table.iloc[:count, column]
        return [None if gap else value for value, gap in zip(own.tolist(), own.isna(), strict=True)]

    if not columns:
        note_other_shapes(source, left_out)
        if not len(points):
            found = f", only {', '.join(left_out)}" if left_out else ""
            raise source.error(
                f"there are no lines{found}, and no columns name the ends: {option('columns')} "
                "picks them"
            )
        degrees = frame.crs is None or frame.crs.is_geographic
        parsed, parts = join_lines(
            source, points @ np.array([1, 1j]), part_of, may_be_degrees=degrees
        )
        parsed.rows = row_of_part[parts]
        if (inactive := inactive_features(source, names[: table.shape[1]], values)) is not None:
            parsed.inactive = inactive[parsed.rows]
    else:
        if is_osmnx:
            table = table.reset_index(drop=table.index.names == [None])
            parsed = read_table(table[["u", "v"]], columns=("u", "v"))
        else:
            parsed = read_table(table, columns=columns, status=options.status)
        parsed.rows = np.arange(len(frame)) if parsed.rows is None else parsed.rows
        sizes = np.bincount(row_of_part[part_of], minlength=len(frame))
        add_courses(source, parsed, courses := Polylines(points, sizes).take(parsed.rows))
        if is_osmnx:
            keys, osmids = table["key"].tolist(), list(table.get("osmid", [0] * len(table)))
            parsed.pairs = same_street(parsed.edges, keys, osmids, courses)
            parsed.edge_labels = list(
                zip(table["u"].tolist(), table["v"].tolist(), keys, strict=True)
            )
    parsed.crs = frame.crs.to_string() if frame.active_geometry_name and frame.crs else None
    return parsed


def _named_ends(source: Source, table: Any) -> tuple[str | int, ...] | None:
    """Columns such as start and end may hold dates, or distances along a route."""

    def fits(column: Any) -> bool:
        is_measure = column.dtype.kind == "f" and (column.dropna() % 1 != 0).any()
        return column.dtype.kind not in "mMb" and not is_measure and column.notna().any()

    names = [str(name) for name, column in table.items() if fits(column)]
    names += map(str, filter(None, table.index.names))
    ends = find_ends(names)
    if ends is None:
        return None
    chosen = tuple(names[column] for column in ends.columns)
    tails, heads = (table.get(name) for name in chosen)
    if getattr(tails, "ndim", 0) == 1 and len(table) > 1 and tails.equals(heads):
        return None  # never filled in
    if ends.rivals:
        rivals = tuple(names[column] for column in ends.rivals)
        source.warn(
            f"took {chosen} as the ends, though {rivals} could be: {option('columns')} settles it"
        )
    return chosen


def _parts(
    source: Source, shapes: NDArray[np.object_]
) -> tuple[NDArray[np.float64], NDArray[np.intp], NDArray[np.intp], Counter[str]]:
    """The points of the simple lines, the line of each, the row of each line, and what is none."""
    shapely = source.require("shapely")
    left_out = Counter(
        {"without geometry": int((shapely.is_missing(shapes) | shapely.is_empty(shapes)).sum())}
    )
    parts, rows = shapely.get_parts(shapes, return_index=True)
    while (shapely.get_type_id(parts) > shapely.GeometryType.POLYGON).any():
        parts, owners = shapely.get_parts(parts, return_index=True)
        rows = rows[owners]
    parts, rows = parts[is_filled := ~shapely.is_empty(parts)], rows[is_filled]
    is_line = shapely.get_dimensions(parts) == 1
    left_out.update(part.geom_type for part in parts[~is_line])
    points, part_of = shapely.get_coordinates(parts[is_line], return_index=True)
    if not (is_finite := np.isfinite(points).all(axis=1)).all():
        row = int(rows[is_line][part_of[np.argmin(is_finite)]])
        raise source.error(f"the line in row {shown(row)} has a point that is not finite")
    return points, part_of, rows[is_line], +left_out
