"""The example notebook runs, from its own folder."""

import json

import numpy as np
import pandas as pd
import pytest

from tests.servers import ROOT

FOLDER = ROOT / "docs" / "notebook"


def test_the_notebook_goes_from_a_station_and_a_field_to_a_figure(monkeypatch):
    monkeypatch.chdir(FOLDER)
    notebook, names = json.loads((FOLDER / "station-and-field.ipynb").read_bytes()), {}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    years, fahrenheit = pd.read_csv("new-haven.csv", comment="#").to_numpy().T
    slope = 10 * np.polyfit(years, fahrenheit / 1.8, 1)[0]
    assert names["observed"].segments[0].slope == pytest.approx(slope)
    assert f"Station: {slope:+.2f} °C per decade" in names["figure"].data[1].name
    assert names["figure"].data[3].name.startswith("Model")
    assert names["maps"].to_frame()["break_found"].any()
