"""JSON, as web services send it."""

import json

from tests.readers.made_up.making import (
    DAYS,
    MONTHS,
    YEARS,
    annual,
    daily,
    keyed,
    monthly,
    value,
)

JSON = {
    name: known._replace(text=json.dumps(known.text))
    for name, known in {
        "Climate at a Glance": annual(
            {
                "description": {"title": "Land", "units": "Degrees Celsius", "missing": -999},
                "data": keyed("%Y", YEARS),
            },
            "value",
            "°C",
        ),
        "Climate at a Glance with anomalies": monthly(
            {
                "description": {"units": "Inches"},
                "data": keyed("%Y%m", MONTHS, lambda at: {"value": str(value(at)), "anomaly": at}),
            },
            "value",
            "in",
        ),
        "NASA POWER": monthly(
            {
                "geometry": {"coordinates": [90.4, 23.8, 9]},
                "properties": {
                    "parameter": {
                        "T2M": dict(
                            sorted(
                                (
                                    keyed("%Y%m", MONTHS)
                                    | {f"{year}13": 9 for year in (2001, 2002, 2003)}
                                ).items()
                            )
                        )
                    }
                },
                "parameters": {"T2M": {"units": "C"}},
            },
            "T2M",
            "°C",
        ),
        "Open-Meteo": daily(
            {
                "latitude": 52.5,
                "daily_units": {"time": "iso8601", "rain_sum": "mm"},
                "daily": {"time": list(map(str, DAYS)), "rain_sum": list(map(value, range(90)))},
            },
            "rain_sum",
            "mm/day",
        ),
        "records": monthly(
            [
                {"DATE": date, "STATION": "US1", "TAVG": v}
                for date, v in keyed("%Y-%m", MONTHS).items()
            ],
            "TAVG",
        ),
        "records under labels": monthly(
            {
                "metadata": {"count": 72},
                "results": [
                    {"date": date, "datatype": kind, "value": v}
                    for date, v in keyed("%Y-%m-%dT00:00:00", MONTHS).items()
                    for kind in ("TMAX", "TMIN")
                ],
            },
            "TMAX",
        ),
        "World Bank": annual(
            [
                {"page": 1},
                [
                    {
                        "indicator": {"id": "EN", "value": "CO2"},
                        "date": date,
                        "value": v,
                        "decimal": 1,
                    }
                    for date, v in keyed("%Y", YEARS).items()
                ],
            ],
            "value",
        ),
        "rows": monthly(
            {"meta": {"name": "A"}, "data": list(keyed("%Y-%m", MONTHS).items())}, "column 2"
        ),
        "ERDDAP": monthly(
            {
                "table": {
                    "columnNames": ["time", "sst"],
                    "columnUnits": ["UTC", "degree_C"],
                    "rows": list(keyed("%Y-%m-%d", MONTHS).items()),
                }
            },
            "sst",
            "°C",
        ),
        "USGS": daily(
            {
                "value": {
                    "timeSeries": [
                        {
                            "variable": {"unit": {"unitCode": "ft3/s"}, "noDataValue": -999999.0},
                            "values": [
                                {
                                    "value": [
                                        {"value": v, "qualifiers": ["A"], "dateTime": date}
                                        for date, v in keyed("%Y-%m-%dT00:00:00.000", DAYS).items()
                                    ]
                                }
                            ],
                        }
                    ]
                }
            },
            "value",
            "ft³/s",
        ),
        "pandas by column": annual(
            {
                "year": dict(enumerate(range(1981, 2011))),
                "flow": {at: value(at) for at in range(30)},
            },
            "flow",
        ),
    }.items()
}
