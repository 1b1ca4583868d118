"""Recognises one table of a power model, which by itself gives wrong answers."""

from decrema._support.messages import option
from decrema.io._tables.edges.end_columns import Pair
from decrema.io._tables.layout.table import Table

# For each model, its kinds of branch, each with columns that only that tool gives it.
_PARTS = {
    "pandapower net": {
        "lines": {"from_bus", "to_bus", "r_ohm_per_km", "c_nf_per_km", "max_i_ka"},
        "transformers": {"hv_bus", "lv_bus", "vk_percent"},
        "three-winding transformers": {"hv_bus", "lv_bus", "vk_hv_percent"},
        "impedances": {"from_bus", "to_bus", "rft_pu"},
        "DC lines": {"from_bus", "to_bus", "loss_percent"},
        "switches": {"bus", "element", "et"},
    },
    "PyPSA network": {
        "lines or transformers": {"bus0", "bus1", "s_nom"},
        "links": {"bus0", "bus1", "p_nom"},
    },
}


def warn_of_model_part(table: Table, ends: Pair) -> None:
    """A table with the columns of several kinds was put together on purpose."""
    if table.source.options.columns:
        return
    names = set(table.names)
    for model, parts in _PARTS.items():
        kinds = [kind for kind, columns in parts.items() if columns <= names]
        if len(kinds) == 1:
            table.source.warn(
                f"these seem to be only the {kinds[0]} of a {model}, whose other tables join and "
                "part its buses too. Pass the whole model, or "
                f"{option('columns', tuple(map(table.name, ends)))} if this table is all of it"
            )
