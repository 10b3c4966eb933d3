"""The table for a sample's settings: shipped if there is one, and otherwise simulated."""

from dataclasses import asdict
from functools import cache

import numpy as np

from analytics.arrays import Floats
from analytics.robust_break import grid
from analytics.robust_break.calibration import Calibration
from analytics.robust_break.models import Model
from analytics.robust_break.simulation import REPLICATIONS, Setting, calibration_of, simulate_table
from trendbreak.locations import DATA
from trendbreak.simulated_tables import simulated_table

TABLES = DATA / "tables" / "robust_break.npz"


@cache
def _shipped() -> dict[str, Floats]:
    with np.load(TABLES) as stored:
        return {name: table.astype(float) for name, table in stored.items()}


def for_known_date(model: Model, length: int, date: int) -> Calibration:
    table = grid.known_date_table(_shipped(), model, length, date)
    return _calibration(Setting(model, True, length, date), table)


def for_search(model: Model, length: int, trim: float) -> Calibration:
    setting = grid.search_setting(model, length, trim)
    return _calibration(setting, grid.search_table(_shipped(), setting))


def is_shipped(calibration: Calibration) -> bool:
    return calibration.replications == grid.TABLE_REPLICATIONS


def _calibration(setting: Setting, shipped: Floats | None) -> Calibration:
    if shipped is not None:
        return calibration_of(setting, shipped, grid.TABLE_REPLICATIONS)
    table = simulated_table("robust_break", asdict(setting), lambda: simulate_table(setting))
    return calibration_of(setting, table, REPLICATIONS)
