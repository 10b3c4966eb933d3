"""Files from satellites, models and proxies."""

import datetime

from tests.readers.made_up.making import (
    DAYS,
    MONTHS,
    YEARS,
    Known,
    aged,
    annual,
    core,
    daily,
    monthly,
    rows,
    value,
)

SATELLITES = {
    "Earth Engine table": daily(
        "system:index,NDVI,date,.geo\n"
        + rows('{d:%Y_%m_%d},{v},{d},"{{""type"":""MultiPoint"",""coordinates"":[]}}"', DAYS),
        "NDVI",
    ),
    "epoch seconds": monthly(
        "time,value\n"
        + "".join(
            f"{(date - datetime.date(1970, 1, 1)).days * 86400},{value(at)}\n"
            for at, date in enumerate(MONTHS)
        ),
        "value",
    ),
    "AppEEARS": daily(
        "ID,Latitude,Longitude,Date,MODIS_Tile,MOD13Q1_061_Line_Y_250m,MOD13Q1_061_Sample_X_250m,"
        "MOD13Q1_061__250m_16_days_NDVI\n" + rows("a,45.1,7.2,{d},h18v04,2351.0,2438.0,{v}", DAYS),
        "MOD13Q1_061__250m_16_days_NDVI",
    ),
    "Giovanni": monthly(
        "Title:,Time Series of Rain\nUser Start Date:,2001-01-01T00:00:00Z\n"
        "User End Date:,2003-12-31T23:59:59Z\nFill Value (mean_rain):, -9999.9\n\ntime, mean_rain\n"
        + rows("{d} 00:00:00,{v}", MONTHS),
        "mean_rain",
    ),
    "year and day packed": daily("date,ndvi\n" + rows("{d:%Y%j},{v}", DAYS), "ndvi"),
    "MODIS dates": daily("modis_date,lai\n" + rows("A{d:%Y%j},{v}", DAYS), "lai"),
    "dates with underscores": daily("system:index,lst\n" + rows("{d:%Y_%m_%d},{v}", DAYS), "lst"),
    "months' ends": monthly(
        "time,mass\n"
        + "".join(f"{2001 + (at + 1) / 12 - 1 / 365:.4f},{value(at)}\n" for at in range(36)),
        "mass",
    ),
    "Mauna Loa": monthly(
        "# CO2 expressed as a mole fraction in dry air, micromol/mol, abbreviated as ppm\n#\n"
        "#            decimal     average   interpolated    #days\n#             date\n"
        + "".join(
            f"{date.year}{date.month:4}{2001.042 + at / 12:12.3f}{value(at):12.2f}"
            f"{300 + at:12.2f}{-1:10}\n"
            for at, date in enumerate(MONTHS)
        ),
        "average",
        "ppm",
    ),
    "flasks": monthly(
        "# number_of_header_lines: 3\n# value:units : micromol mol-1\n"
        "# data_fields: site year month value\n" + rows("MLO {d.year} {d.month:2} {v:8}", MONTHS),
        "value",
        "micromol mol-1",
    ),
    "a model's days": Known(
        "date,tas\n"
        + "".join(f"2001-{1 + at // 30:02}-{1 + at % 30:02},{at % 30}\n" for at in range(90)),
        "tas",
        "",
        "2001-01",
        14.5,
        3,
    ),
}

PROXIES = {
    "NOAA's template": core(
        "# Variables\n## depth_cm\tdepth,,,centimeter,,paleoceanography,,,N\n"
        "## age_calBP\tage,,,calendar year before present,,paleoceanography,,,N\n"
        "## sst\tsea surface temperature,alkenones,,degree Celsius,,paleoceanography,,,N\n"
        "# Missing_Values: -999\ndepth_cm\tage_calBP\tsst\n" + aged("{z}\t{a}\t{v}"),
        "sst",
        "°C",
    ),
    "PANGAEA": core(
        "/* DATA DESCRIPTION:\nCitation:\tA (2005): Core 12. PANGAEA\n"
        "Coverage:\tLATITUDE: 10.5 * LONGITUDE: 20.5\nSize:\t60 data points\n*/\n"
        "Depth sed [m]\tAge [ka BP]\tG. ruber δ18O [‰ PDB]\n" + aged("{z}\t{k}\t{v}"),
        "G. ruber δ18O [‰ PDB]",
        "‰ PDB",
    ),
    "columns explained above": core(
        "Column 1: Depth (m)\nColumn 2: Age (years before 1950)\nColumn 3: CO2 (ppmv)\n\n"
        + aged("{z:6}{a:8}{v:7}"),
        "CO2 (ppmv)",
        "ppmv",
    ),
    "names of several words": core(
        "Ages are in years before present.\n\n  Depth    Ice age    Deuterium\n"
        "    (m)    (yr BP)    (per mil)\n" + aged("{z:7}{a:11}{v:13}"),
        "Deuterium",
        "‰",
    ),
    "a stalagmite": core(
        "Depth (mm),Age (kyr BP),Age error (kyr),d18O (permil VPDB)\n" + aged("{z},{k},0.0{z},{v}"),
        "d18O (permil VPDB)",
        "permil VPDB",
    ),
    "a named time scale": core(
        "# Column B: Gas age in yr BP\nDepth(m) EDC3gasage CO2\n" + aged("{z} {a} {v}"), "CO2"
    ),
    "samples without an age": core(
        "depth,Age (yr BP),dD\n1,-999,2\n" + aged("{z},{a},{v}").replace("\n", "\n5,NaN,1\n", 1),
        "dD",
    ),
    "comments in quotes": core(
        '"  Merged record    "\n"  Sample Age,  CO2    "\n"  (yr BP),  (ppm)    "\n'
        + aged("{a}, {v}"),
        "CO2",
        "ppm",
    ),
    "b2k": Known("Age (b2k),d18O\n" + aged("{a},{v}"), "d18O", "", "-5000", 3.5, 30),
    "millions of years": Known(
        "Age (Ma),d18O\n" + aged("{k},{v}"), "d18O", "", "-6998050", 3.5, 30
    ),
    "tree rings in thousandths": Known(
        "ABC    1 Made-up ridge                                       PCGL\n"
        "ABC    2 Nowhere      Spruce   1200M  6130-14500    __    1898 1912\nABC    3 A. Person\n"
        "ABC0101A1898  1350   999\nABC0101A1900"
        + "  1200" * 9
        + "   999\nABC0101A1910     0   870 -9999\n",
        "ABC0101A",
        "mm",
        "1898",
        1.35,
        14,
    ),
    "a chronology": Known(
        "ABCSTD19039990  09990  09990  0"
        + "1250  4" * 7
        + "\n"
        + "".join(f"ABCSTD{year}" + " 980 12" * 10 + "\n" for year in (1910, 1920, 1930)),
        "ABCSTD",
        "",
        "1903",
        1.25,
        37,
    ),
    "tables side by side": annual(
        "YearAD CH4 YearAD CO2\n" + rows("{d.year} {v} {d.year}.0 28{n}", YEARS), "CH4"
    ),
}
