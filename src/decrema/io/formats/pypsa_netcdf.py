"""PyPSA's netCDF file."""

from importlib import import_module

from decrema._support.quiet import quietly
from decrema.io._format import Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source
from decrema.io.formats._pypsa import parse_files


def parse(source: Source) -> ParsedNetwork:
    from decrema.io.formats._apart import call_apart

    if b"PYTABLES_FORMAT_VERSION" in source.data:
        raise source.error(
            "this is a pandas HDF5 store, whose pickles could run code: export it as netCDF or CSV"
        )
    with quietly():
        source.require("pypsa")
    call_apart(source, "netCDF file", "netCDF4", _try_tables)
    return parse_files(source, {"network.nc": source.data}, "network.nc")


def _try_tables(content: bytes) -> None:
    """HDF5 has no checksum on its texts, and can loop for ever on damaged ones."""
    with import_module("netCDF4").Dataset("network.nc", memory=content) as dataset:
        for variable in dataset.variables.values():
            if variable.ndim == 1:
                variable[:]
        for name in dataset.ncattrs():
            dataset.getncattr(name)


def _is_netcdf(source: Source) -> bool:
    return source.data.startswith((b"\x89HDF\r\n\x1a\n", b"CDF\1", b"CDF\2", b"CDF\5"))


FORMAT = Format("pypsa-netcdf", parse, signature=_is_netcdf, options=("leave_out",), is_binary=True)
