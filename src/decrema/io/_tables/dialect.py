"""Finds what separates the fields of a table, from its first rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from decrema.errors import InvalidInput
from decrema.io._tables.column_names import find_ends
from decrema.io._text import scanning
from decrema.io._text.scanning import Dialect, Place, Row
from decrema.io._text.source import Source
from decrema.io._text.values import is_number

BLANKS = ""
_CANDIDATES = ("\t", ";", ",", "|", BLANKS)
_ONLY_UNDER_A_HEADER = ("#", ":")
_SAMPLE_ROWS = 200
_TITLE_ROWS = 30
_EXCEL_HINT = re.compile(rb'"?sep=([\t -!#-~])"?[,;\t ]*\n', re.IGNORECASE)
# What a field looks like when the row was split at the wrong character.
_UNSPLIT = re.compile(r'[\t;|{]|,(?! )|#.*#|^[0-9.]+ +[0-9.]+( |$)|^\S+ \S+ [0-9]+$|^"|"$')


@dataclass
class Sample:
    """The first rows of a table in one dialect."""

    dialect: Dialect
    start: Place
    rows: list[Row]
    fault: InvalidInput | None = None  # what ended the sample early

    @property
    def usual_width(self) -> int:
        widths = Counter(len(row.fields) for row in reversed(self.rows))
        return widths.most_common(1)[0][0] if widths else 0

    def named_header(self) -> int | None:
        """The first row that names two end columns, if those above it can be a title."""
        for position, row in enumerate(self.rows[:_TITLE_ROWS]):
            ends = find_ends(row.fields)
            if ends is None:
                continue
            above, below = self.rows[:position], self.rows[position + 1 :]
            if ends.could_be_labels and above and not _ends_title(above[-1], row):
                return None
            if _are_edges(above, below, ends.columns):
                return None
            # "Flights from Oslo to Rome" names two ends as well.
            fits = not below or len(row.fields) in (len(ends.columns), self.usual_width)
            if self.dialect.delimiter != BLANKS or fits:
                return position
        return None

    def count_split_rows(self, *, cleanly: bool) -> int:
        pairs = ([field[:200] for field in row.fields if field][:2] for row in self.rows)
        return sum(
            len(pair) == 2 and not (cleanly and any(map(_UNSPLIT.search, pair))) for pair in pairs
        )


def checked_delimiter(delimiter: object) -> str | None:
    """The caller's `delimiter` as the tokenizer takes it."""
    if delimiter is None:
        return None
    if not isinstance(delimiter, str) or not re.fullmatch(
        r'[^"\r\n\0\ud800-\udfff]{1,8}', delimiter
    ):
        raise InvalidInput(
            f'delimiter must be a character such as ";", or " " for any blanks, not {delimiter!r}'
        )
    return {" ": BLANKS, r"\t": "\t", "tab": "\t"}.get(delimiter, delimiter)


def sample_edge_table(source: Source) -> Sample:
    """The dialect that gives named end columns, or else two clean fields in most rows."""
    samples = _samples(source, _CANDIDATES + _ONLY_UNDER_A_HEADER)
    if len(samples) == 1:
        return samples[0]
    for sample in samples:
        if sample.named_header() is not None and _splits_most(sample, cleanly=False):
            return sample
    samples = [s for s in samples if s.dialect.delimiter in _CANDIDATES]
    for sample in samples:
        if _splits_most(sample, cleanly=True):
            return sample
    possible = [sample for sample in samples if _splits_most(sample, cleanly=False)]
    if len(possible) > 1:
        raise source.error(
            "cannot tell what separates the cells: pass delimiter=", possible[0].rows[0].line
        )
    if possible:
        return possible[0]
    for sample in samples:
        if sample.fault:
            raise sample.fault
    return max(samples, key=lambda sample: sum(len(row.fields) > 1 for row in sample.rows))


def sample_any_table(source: Source) -> Sample:
    """The dialect of a table whose rows may have any number of fields, even one."""
    samples = _samples(source, _CANDIDATES)
    delimited = [
        sample
        for sample in samples
        if sample.dialect.delimiter != BLANKS and any(len(row.fields) > 1 for row in sample.rows)
    ]
    if delimited:
        return max(delimited, key=lambda sample: sample.count_split_rows(cleanly=True))
    # Spreadsheets write a single column without any delimiter, and its names may have spaces.
    by_delimiter = {sample.dialect.delimiter: sample for sample in samples}
    ends_in_delimiter = re.search(rb"(?m)^[^#%\n]*([,;])\n", source.data[:10_000])
    if ends_in_delimiter and len(samples) > 1:
        return by_delimiter[ends_in_delimiter[1].decode()]
    numeric = all(field.isdigit() for row in samples[-1].rows[1:] for field in row.fields)
    if source.suffix in (".csv", ".tsv") and not (numeric and samples[-1].usual_width > 1):
        return samples[0]
    return samples[-1]


def _samples(source: Source, delimiters: Sequence[str]) -> list[Sample]:
    start = Place()
    if hint := _EXCEL_HINT.match(source.data):
        start, delimiters = Place(hint.end(), 2), [hint[1].decode().strip(" ")]
    if source.options.delimiter is not None:
        delimiters = [source.options.delimiter]
    samples = []
    for delimiter in delimiters:
        markers = "".join(marker for marker in "#%" if marker not in delimiter)
        sample = Sample(Dialect(delimiter, markers), start, [])
        try:
            for row in islice(scanning.rows(source, sample.dialect, start), _SAMPLE_ROWS):
                sample.rows.append(row)
        except InvalidInput as fault:  # A wrong dialect may trip over quotes.
            sample.fault = fault
        samples.append(sample)
    return samples


def _splits_most(sample: Sample, *, cleanly: bool) -> bool:
    return 2 * sample.count_split_rows(cleanly=cleanly) >= len(sample.rows) > 0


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
