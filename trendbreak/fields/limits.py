"""The size limits of fields, each checked before the work that it guards."""

from analytics.errors import InputError
from trendbreak.settings import MEGABYTE, PREFIX, settings

MOST_CELLS = 4_000_000
LONGEST_AXIS = 2_000_000


def require_unpacked_field(size: int) -> None:
    limit = settings().max_unpacked_field_mb
    if size > limit * MEGABYTE:
        raise InputError(
            f"The field unpacks past the limit of {limit:,g} MB. Keep a smaller region or annual "
            "means, or ask the host to put the file in the catalogue folder or to raise "
            f"{PREFIX}MAX_UNPACKED_FIELD_MB."
        )


def require_drawable_grid(cells: int) -> None:
    if cells > MOST_CELLS:
        raise InputError(
            f"The grid has {cells:,} cells, past the limit of {MOST_CELLS:,}. Coarsen or crop it, "
            "or pass it from Python as a DataArray."
        )
