"""Weather stations' files."""

from tests.readers.made_up.making import (
    DAYS,
    MONTHS,
    NAMES,
    by_month,
    daily,
    monthly,
    rows,
    value,
)


def ghcn_line(month, element, days):
    return (
        f"XX0000000012001{month:02}{element}"
        + "".join(f"{one:5}  X" for one in [*days, -9999, -9999, -9999][:31])
        + "\n"
    )


def ghcn_daily():
    tenths = [
        [round(10 * value(at)) for at, day in enumerate(DAYS) if day.month == month]
        for month in (1, 2, 3)
    ]
    return "".join(
        ghcn_line(month, element, days)
        for month, days in enumerate(tenths, 1)
        for element in ("PRCP", "TMAX")
    )


def days_down(pattern, cell, absent):
    by_date = {(date.month, date.day): value(at) for at, date in enumerate(DAYS)}
    return "".join(
        pattern.format(day)
        + "".join(cell.format(by_date.get((month, day), absent)) for month in range(1, 13))
        + "\n"
        for day in range(1, 32)
    )


def days_across():
    by_date = {(date.month, date.day): value(at) for at, date in enumerate(DAYS)}
    return "".join(
        f"2001,{month}"
        + "".join(f",{by_date.get((month, day), '')}" for day in range(1, 32))
        + "\n"
        for month in (1, 2, 3)
    )


MET_OFFICE = (
    "Madeupton\nLocation 100E 200N, Lat 52.0 Lon -1.0, 10m amsl\nEstimates have a * after them.\n"
    "   yyyy  mm   tmax    tmin      af    rain     sun\n"
    "              degC    degC    days      mm   hours\n"
)
MET_ROW = "   {d.year}{d.month:4}{v:7}{v:8}*    ---{t:8.1f}{t:8.1f}#"
STATIONS = {
    "Met Office, provisional at the end": monthly(
        MET_OFFICE
        + rows(MET_ROW, MONTHS).replace("#\n   2003", "#  Provisional\n   2003")
        + "Site Closed\n",
        "tmax",
        "°C",
    ),
    "Met Office, all provisional": monthly(
        MET_OFFICE + rows(MET_ROW + "  Provisional", MONTHS), "tmax", "°C"
    ),
    "Met Office, a move": monthly(
        MET_OFFICE
        + rows(MET_ROW, MONTHS).replace(
            "#\n   2002   5", "Moved 200 m to the east in 2002\n   2002   5"
        ),
        "tmax",
        "°C",
    ),
    "Met Office, spaces collapsed": monthly(
        "\n".join(
            " ".join(line.split()) for line in (MET_OFFICE + rows(MET_ROW, MONTHS)).split("\n")
        ),
        "tmax",
        "°C",
    ),
    "ECA&D blended rain": daily(
        "FILE FORMAT (MISSING VALUE CODE IS -9999):\n\n01-06 SOUID: Source identifier\n"
        "08-15 DATE : Date YYYYMMDD\n"
        "17-21 RR   : precipitation amount in 0.1 mm\n"
        "23-27 Q_RR : Quality code for RR (0='valid'; 1='suspect'; 9='missing')\n\n"
        " SOUID,    DATE,   RR, Q_RR\n" + rows("1000{d.month:02},{d:%Y%m%d},{t:5},    0", DAYS),
        "RR",
        "mm/day",
    ),
    "KNMI by script": daily(
        "# STN         LON(east)   LAT(north)  ALT(m)      NAME\n"
        "# 260         5.180       52.100      1.90        De Bilt\n"
        "# FG        : Daily mean windspeed (in 0.1 m/s)\n"
        "# TG        : Daily mean temperature in (0.1 degrees Celsius)\n"
        "# TN        : Minimum temperature (in 0.1 degrees Celsius)\n"
        "# SQ        : Sunshine duration (in 0.1 hour) (-1 for <0.05 hour)\n"
        "# STN,YYYYMMDD,   FG,   TG,   TN,   SQ\n"
        + rows("  260,{d:%Y%m%d},{n:5},{t:5},{n:5},   -1", DAYS),
        "TG",
        "°C",
    ),
    "DWD daily": daily(
        "STATIONS_ID;MESS_DATUM;QN_3;  FX;  FM;QN_4; RSK;RSKF; SDK;SHK_TAG;  NM; TMK; TXK;eor\n"
        + rows(
            "   44;{d:%Y%m%d};-999;-999;{n}.1;    5;{n}.0;   4;-999;   0;{n}.5;{v};{n}.2;eor", DAYS
        ),
        "TMK",
    ),
    "Bureau of Meteorology": daily(
        "Product code,Bureau of Meteorology station number,Year,Month,Day,"
        "Maximum temperature (Degree C),Days of accumulation of maximum temperature,Quality\n"
        + rows("IDCJAC0010,066062,{d:%Y,%m,%d},{v},1,Y", DAYS),
        "Maximum temperature (Degree C)",
        "°C",
    ),
    "Bureau of Meteorology by month": monthly(
        f"Product code,Station Number,Year,{NAMES.replace(' ', ',')},Annual\n"
        + by_month("IDCJAC0001,066062,{y}{m},null", ",{v}"),
        "Monthly",
    ),
    "Environment Canada daily": daily(
        '"Longitude (x)","Latitude (y)","Station Name","Climate ID","Date/Time","Year","Month",'
        '"Day","Data Quality","Max Temp (°C)","Max Temp Flag","Spd of Max Gust (km/h)"\n'
        + rows(
            '"-79.4","43.67","TORONTO","6158350","{d}","{d:%Y}","{d:%m}","{d:%d}","†","{v}","",'
            '"<31"',
            DAYS,
        ),
        "Max Temp (°C)",
        "°C",
    ),
    "SMHI": daily(
        "Stationsnamn;Stationsnummer;Stationsnät;Mäthöjd (meter över marken)\n"
        "Lund;53430;SMHIs stationsnät;2.0\n\n"
        "Parameternamn;Beskrivning;Enhet\n"
        "Lufttemperatur;medelvärde 1 dygn, 1 gång/dygn, kl 00;celsius\n\n"
        "Tidsperiod (fr.o.m);Tidsperiod (t.o.m);Höjd (meter över havet);Latitud (decimalgrader);"
        "Longitud (decimalgrader)\n"
        "1863-01-01 00:00:00;1974-06-30 23:59:59;73.0;55.7089;13.2026\n"
        "1974-07-01 00:00:00;2020-06-30 23:59:59;50.0;55.7089;13.2026\n\n"
        "Från Datum Tid (UTC);Till Datum Tid (UTC);Representativt dygn;Lufttemperatur;Kvalitet;;"
        "Tidsutsnitt:\n"
        + rows("{d} 00:00:01;{d} 23:59:59;{d};{v};G", DAYS).replace(
            "G\n", "G;;Kvalitetskontrollerade data\n", 3
        ),
        "Lufttemperatur",
    ),
    "MeteoSwiss": monthly(
        "Station:                      Basel\nAltitude [m asl]:             316 m\n\n"
        "Units: Temperature in °C, Precipitation in mm\n\n"
        "Year  Month        Temperature      Precipitation\n"
        + rows("{d.year}{d.month:7}{v:19}{t:19.1f}", MONTHS),
        "Temperature",
        "°C",
    ),
    "Met Éireann": daily(
        "Station Name: MADEUP\nStation Height: 71 M \nLatitude:53.428  ,Longitude: -6.241\n\n"
        "date:  -  00 to 00 utc\n"
        "rain:  -  Precipitation Amount (mm)\nmaxtp: -  Maximum Air Temperature (C)\n"
        "ind:   -  Indicator (i)\n\ndate,ind,maxtp,ind,rain\n"
        + rows("{d:%d-%b-%Y},{d.month},{v},0, ", DAYS).lower(),
        "maxtp",
        "°C",
    ),
    "NOAA climate data online": daily(
        '"STATION","NAME","DATE","AWND","PRCP","SNOW","TAVG","TMAX"\n'
        + rows('"USW1","A, NY US","{d}","{n}.1","0.{n}","0.0","{v}","{n}"', DAYS),
        "TAVG",
    ),
    "GHCN-Daily": daily(ghcn_daily(), "TMAX", "°C"),
    "GHCN-Daily by day": daily(
        rows(
            "USC00000001,{d:%Y%m%d},PRCP,{n},,,7,0700\nUSC00000001,{d:%Y%m%d},TMAX,{t},,,7,", DAYS
        ),
        "TMAX",
        "°C",
    ),
    "GHCN-Daily as CSV": daily(
        '"STATION","DATE","TMAX","TMAX_ATTRIBUTES"\n' + rows('"US1","{d}","{t:5}",",,0"', DAYS),
        "TMAX",
        "°C",
    ),
    "GHCN-Monthly": monthly(by_month("UKM00000001{y}TAVG{m}", "{h:5}  k"), "TAVG", "°C"),
    "days down, months across": daily(days_down(" 2001{:5}", "{:7}", -99.9), "Daily"),
    "days down under a year": daily(
        f"Station 12, 2001\nDay,{NAMES.replace(' ', ',')}\n" + days_down("{}", ",{}", ""), "Daily"
    ),
    "days across": daily(
        "Year,Month," + ",".join(f"D{day}" for day in range(1, 32)) + "\n" + days_across(), "Daily"
    ),
    "NASA POWER by day": daily(
        "-BEGIN HEADER-\nNASA/POWER Daily Data\n"
        "Dates (month/day/year): 01/01/2001 through 03/31/2001\n"
        "Location: Latitude  23.8   Longitude 90.4\n"
        "The value for missing source data that cannot be computed: -999\nParameter(s):\n"
        "T2M             MERRA-2 Temperature at 2 Meters (C)\n"
        "PRECTOTCORR     MERRA-2 Precipitation Corrected (mm/day)\n-END HEADER-\n"
        "YEAR,DOY,T2M,PRECTOTCORR\n" + rows("2001,{n},{v},0.{n}", DAYS),
        "T2M",
        "°C",
    ),
    "NASA POWER by month": monthly(
        "-BEGIN HEADER-\nParameter(s):\nT2M             MERRA-2 Temperature at 2 Meters (C)\n"
        "WS2M     MERRA-2 Wind Speed at 2 Meters (m/s)\n-END HEADER-\n"
        f"PARAMETER,YEAR,{NAMES.upper().replace(' ', ',')},ANN\n"
        + by_month("T2M,{y}{m},3.1", ",{v}")
        + by_month("WS2M,{y}{m},3.1", ",{t}"),
        "T2M",
        "°C",
    ),
    "Daymet": daily(
        "Latitude: 43.1  Longitude: -85.2\nElevation: 247 meters\n"
        "year,yday,tmax (deg c),prcp (mm/day)\n" + rows("2001.0,{n}.0,{v},0.0", DAYS),
        "tmax (deg c)",
        "°C",
    ),
    "a logger": daily(
        '"TOA5","Site","CR1000","123"\n"TIMESTAMP","RECORD","AirTC_Avg","RH"\n'
        '"TS","RN","Deg C","%"\n"","","Avg","Smp"\n' + rows('"{d} 00:00:00",{n},{v},{t}', DAYS),
        "AirTC_Avg",
        "°C",
    ),
    "a German spreadsheet": monthly(
        "Monat;Temperatur [°C]\n" + rows("{d:%d.%m.%y};{c}", MONTHS), "Temperatur [°C]", "°C"
    ),
}
