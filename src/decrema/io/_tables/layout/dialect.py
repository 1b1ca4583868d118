"""Finds what separates the fields of a table, and what quotes them, from its first rows."""

import re
from collections.abc import Callable, Sequence
from itertools import islice

from decrema._support.messages import option
from decrema.errors import InvalidInput
from decrema.io._tables.cells.column_names import find_ends, kind_named
from decrema.io._tables.layout.sample import SAMPLE_ROWS, Sample
from decrema.io._text import scanning
from decrema.io._text.scanning import Dialect, Place, Row
from decrema.io._text.source import Source
from decrema.io._text.values import is_number

BLANKS = ""
_CANDIDATES = ("\t", ";", ",", "|", BLANKS)
_ONLY_UNDER_A_HEADER = ("#", ":")
_TITLE_ROWS = 30
_EXCEL_HINT = re.compile(rb'"?sep=([\t -!#-~])"?[,;\t ]*\n', re.IGNORECASE)
# What a field looks like when the row was split at the wrong character.
_UNSPLIT = re.compile(r'[\t;|{]|,(?! )|#.*#|^[0-9.]+ +[0-9.]+( |$)|^\S+ \S+ [0-9]+$|^"|"$')


def sample_text(source: Source, is_name: Callable[[str], bool] | None = None) -> Sample:
    """The text in its likeliest dialect.

    `is_name` knows the nodes and edges of a network that the table is about. The rows of such a
    table may have any number of fields; those of any other have two at least.
    """
    samples = _samples(source, _CANDIDATES + (() if is_name else _ONLY_UNDER_A_HEADER))
    if len(samples) == 1:
        chosen = samples[0]
    else:
        chosen = _about_a_network(samples, is_name) if is_name else _with_two_fields(samples)
    if _replace_single_quotes(source, chosen.dialect.delimiter):
        [chosen] = _samples(source, [chosen.dialect.delimiter])
    return chosen


def named_header(sample: Sample) -> int | None:
    """The first row that names two end columns, if those above it can be a title."""
    for position, row in enumerate(sample.rows[:_TITLE_ROWS]):
        ends = find_ends(row.fields)
        if ends is None:
            continue
        above, below = sample.rows[:position], sample.rows[position + 1 :]
        if ends.could_be_labels and above and not _ends_title(above[-1], row):
            return None
        if _are_edges(above, below, ends.columns):
            return None
        # "Flights from Oslo to Rome" names two ends as well.
        fits = not below or len(row.fields) in (len(ends.columns), sample.usual_width)
        if sample.dialect.delimiter != BLANKS or fits:
            return position
    return None


def _with_two_fields(samples: list[Sample]) -> Sample:
    """The dialect that gives named end columns, or else two clean fields in most rows."""
    for sample in samples:
        if _splits_most(sample, cleanly=False) and named_header(sample) is not None:
            return sample
    samples = [s for s in samples if s.dialect.delimiter in _CANDIDATES]
    for sample in samples:
        if _splits_most(sample, cleanly=True):
            return sample
    possible = [sample for sample in samples if _splits_most(sample, cleanly=False)]
    if len(possible) > 1:
        raise samples[0].source.error(
            f"cannot tell what separates the cells: pass {option('delimiter')}",
            possible[0].rows[0].line,
        )
    if possible:
        return possible[0]
    for sample in samples:
        if sample.fault:
            raise sample.fault
    return max(samples, key=lambda sample: sum(len(row.fields) > 1 for row in sample.rows))


def _about_a_network(samples: list[Sample], is_name: Callable[[str], bool]) -> Sample:
    """The delimiter that splits most rows, unless blanks bring out more of the network's names."""
    *others, blanks = samples
    source = blanks.source
    if delimited := [each for each in others if any(len(row.fields) > 1 for row in each.rows)]:
        best = max(delimited, key=lambda sample: _count_split_rows(sample, cleanly=True))
        named = sum(any(map(is_name, row.fields[:50])) for row in best.rows)
        is_stray = named < sum(_opens_with_name(row, is_name) for row in blanks.rows)
        is_even = len(best.rows) > 1 and all(len(row.fields) > 1 for row in best.rows)
        return blanks if is_stray and (named == 0 or not is_even) else best
    wholes = (row.fields[0].rstrip(" ,;") for row in others[0].rows)
    with_amounts = (row for row in blanks.rows if sum(map(is_number, row.fields[1:])) > 1)
    opening = sum(_opens_with_name(row, is_name) for row in with_amounts)
    if 2 * opening >= len(blanks.rows) > 0 and not any(map(is_name, wholes)):
        return blanks
    # Spreadsheets write a single column without any delimiter, and its names may have spaces.
    if last := re.search(rb"(?m)^[^#%\n]*([,;])\n", source.data[:10_000]):
        return next(each for each in others if each.dialect.delimiter == last[1].decode())
    numeric = all(field.isdigit() for row in blanks.rows[1:] for field in row.fields)
    is_column = source.suffix in (".csv", ".tsv") and not (numeric and blanks.usual_width > 1)
    return others[0] if is_column else blanks


def _opens_with_name(row: Row, is_name: Callable[[str], bool]) -> bool:
    """A word such as "node", or the "v" of DIMACS, may come before it."""
    first, *rest = row.fields
    if first == "v" or kind_named(first):
        return any(map(is_name, rest[:1]))
    return is_name(first) and not first.endswith((",", ";"))


def _samples(source: Source, delimiters: Sequence[str]) -> list[Sample]:
    start = Place()
    if hint := _EXCEL_HINT.match(source.data):
        start, delimiters = Place(hint.end(), 2), [hint[1].decode().strip(" ")]
    if source.options.delimiter is not None:
        delimiters = [source.options.delimiter]
    samples = []
    for delimiter in delimiters:
        markers = "".join(marker for marker in "#%" if marker not in delimiter)
        sample = Sample(source, Dialect(delimiter, markers), start, [])
        try:
            for row in islice(scanning.rows(source, sample.dialect, start), SAMPLE_ROWS):
                sample.rows.append(row)
        except InvalidInput as fault:  # A wrong dialect may trip over quotes.
            sample.fault = fault
        samples.append(sample)
    return samples


def _replace_single_quotes(source: Source, delimiter: str) -> bool:
    """Makes 'a,b' "a,b", if every field that opens with an apostrophe is closed by one."""
    data = source.data
    if len(delimiter.encode()) > 1 or delimiter == "'" or b"'" not in data:
        return False
    marks = re.escape(delimiter.encode() or b" \t") + rb"\n"
    if not re.search(rb"'(?<![^ " + marks + rb"]')", data):
        return False
    padding = b" *+" if delimiter else b""
    opening, closing = rb"(?<![^" + marks + b"])" + padding, padding + rb"(?![^" + marks + b"])"
    # A field in double quotes is passed over, and so is a comment.
    field = (
        rb"""(?m:^[#%].*+)|""" + opening + rb"""(?:"(?:[^"]++|"")*+"|(')(?:((?:[^'\n]++|'')*+)'"""
    )
    pieces, copied = [], 0
    for found in re.finditer(field + closing + b")?)", data):
        if found[1]:
            if found[2] is None:
                return False
            text = found[2].replace(b"''", b"'").replace(b'"', b'""')
            pieces += [data[copied : found.start(1)], b'"', text, b'"']
            copied = found.end()
    if pieces:
        source.data = b"".join([*pieces, data[copied:]])
    return bool(pieces)


def _count_split_rows(sample: Sample, *, cleanly: bool) -> int:
    pairs = ([field[:200] for field in row.fields if field][:2] for row in sample.rows)
    return sum(
        len(pair) == 2 and not (cleanly and any(map(_UNSPLIT.search, pair))) for pair in pairs
    )


def _splits_most(sample: Sample, *, cleanly: bool) -> bool:
    return 2 * _count_split_rows(sample, cleanly=cleanly) >= len(sample.rows) > 0


def _are_edges(above: Sequence[Row], below: Sequence[Row], columns: tuple[int, int]) -> bool:
    """Whether a row above a would-be header has ends like those of the rows below it."""
    names = {row.field(column) for row in below for column in columns}
    for row in above:
        ends = [row.field(column) for column in columns]
        shared = any(end in names and not is_number(end) for end in ends)
        if all(ends) and (shared or all(map(is_number, ends))):
            return True
    return False


def _ends_title(above: Row, row: Row) -> bool:
    return above.end.line < row.line or sum(map(bool, above.fields)) < sum(map(bool, row.fields))
