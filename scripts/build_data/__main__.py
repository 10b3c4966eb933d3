"""Writes the series, eruptions and fields in data/. Needs Debian 12's apt-get, R and npm."""

import argparse
import math
import tempfile
from pathlib import Path

from analytics.series import Series
from scripts.build_data.extract import all_series, smithsonian_eruptions
from scripts.build_data.fields import write_fields
from scripts.build_data.packages import unpack_all, unpack_for_maps
from scripts.build_data.records import example_station
from trendbreak.locations import DATA, ROOT


def as_csv(series: Series) -> str:
    columns = [one.round(10) for one in (series.values, series.errors) if one is not None]
    header = ["period" if series.times is None else "year", "value", "error"][: 1 + len(columns)]
    rows = (
        [series.date(t), *("" if math.isnan(one) else format(one + 0.0, ".10g") for one in numbers)]
        for t, numbers in enumerate(zip(*columns, strict=True), start=1)
    )
    return "".join(",".join(row) + "\n" for row in (header, *rows))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--archives", type=Path, help="a folder that keeps the downloaded packages")
    parser.add_argument("--fields-only", action="store_true", help="which needs only npm")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        unpack_for_maps(options.archives or root, root)
        write_fields(root, DATA / "fields")
        if options.fields_only:
            return
        unpack_all(options.archives or root, root)
        for name, series in all_series(root):
            (DATA / "series" / f"{name}.csv").write_text(as_csv(series), encoding="utf-8")
            print(f"{name}: {series.start} to {series.end}")
        smithsonian_eruptions(root).to_csv(DATA / "eruptions.csv", index=False)
        station = ROOT / "docs" / "notebook" / "new-haven.csv"
        station.write_text(example_station(root), encoding="utf-8")


if __name__ == "__main__":
    main()
