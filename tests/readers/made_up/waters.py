"""Files of rivers, tides and ice."""

from tests.readers.made_up.making import (
    DAYS,
    MONTHS,
    YEARS,
    Known,
    annual,
    daily,
    monthly,
    rows,
)

USGS = (
    "# Data provided for site 09999999\n#            TS   parameter     statistic     Description\n"
    "#         68478       00060     00003     Discharge, cubic feet per second (Mean)\n#\n"
    "#     A  Approved for publication\n#   Ice  Ice affected\n"
)

WATERS = {
    "USGS daily": daily(
        USGS + "agency_cd\tsite_no\tdatetime\t68478_00060_00003\t68478_00060_00003_cd\n"
        "5s\t15s\t20d\t14n\t10s\n" + rows("USGS\t09999999\t{d}\t{v}\tA:e", DAYS),
        "68478_00060_00003",
        "ft³/s",
    ),
    "USGS monthly statistics": monthly(
        "# mean_va   monthly-mean value.\n"
        "agency_cd\tsite_no\tparameter_cd\tts_id\tyear_nu\tmonth_nu\tmean_va\n"
        "5s\t15s\t5s\t3n\t4s\t2s\t12n\n"
        + rows("USGS\t09999999\t00060\t68478\t{d.year}\t{d.month}\t{v}", MONTHS),
        "mean_va",
    ),
    "USGS peaks": Known(
        "agency_cd\tsite_no\tpeak_dt\tpeak_tm\tpeak_va\tpeak_cd\n5s\t15s\t10d\t6s\t8s\t33s\n"
        "USGS\t09999999\t1936-00-00\t\t900\t7,Bd\n"
        + rows("USGS\t09999999\t{d.year}-03-05\t\t{t}\t", YEARS).replace("1990-03", "1989-11"),
        "peak_va",
        "",
        "1936",
        900,
        31,
    ),
    "GRDC": daily(
        "# Title:                 GRDC STATION DATA FILE\n"
        "# missing values are indicated by -999.000\n# Unit of measure:                  m³/s\n"
        "#     YYYY-MM-DD - Date\n#     hh:mm      - Time\n"
        "#     Value   - original (provided) data\n# DATA\nYYYY-MM-DD;hh:mm; Value\n"
        + rows("{d};--:--;{v:11.3f}", DAYS),
        "Value",
        "m³/s",
    ),
    "UK river archive": daily(
        "file,timestamp,2020-05-01T10:00:00\nstation,id,39001\nstation,name,Thames at Kingston\n"
        "dataType,name,Gauged Daily Flow\ndataType,units,m3/s\ndata,first,2001-01-01\n"
        "data,last,2001-03-31\n" + rows("{d},{v}", DAYS).replace("\n", ",E\n", 4),
        "column 2",
        "m³/s",
    ),
    "Canadian hydrometry": daily(
        " ID,PARAM,Date,Value,SYM\n" + rows("05BB001,1,{d:%Y/%m/%d},{v},B", DAYS), "Value"
    ),
    "PSMSL annual": Known(
        rows(" {d.year};  70{t};N;000", YEARS).replace("7042", "-99999"),
        "column 2",
        "",
        "1981",
        7035,
        29,
    ),
    "NOAA tides": monthly(
        "Year, Month, Monthly_MSL, Linear_Trend, High_Conf., Low_Conf.\n"
        + rows("{d.year},{d.month},{v},0.{n},1.{n},-0.{n},", MONTHS),
        "Monthly_MSL",
    ),
    "Hawaii sea level": Known(
        rows("{d.year},{d.month},{d.day},{t}", DAYS), "column 4", "", "2001-01", 35, 3
    ),
    "NASA altimetry": Known(
        "HDR Global Mean Sea Level Data\nHDR column description\nHDR 1 altimeter type\n"
        "HDR 2 merged file cycle #\nHDR 3 year+fraction of year (mid-cycle)\n"
        "HDR 4 number of observations\nHDR 5 GMSL variation (mm) with respect to 20-year mean\n"
        "HDR 6 standard deviation of GMSL (mm)\nHDR* Missing or bad value flag: 99900.000\n"
        "HDR Header_End-------\n"
        + "".join(
            f"  0 {11 + at:4} {2001.0115 + at * 0.02715:12.7f} {460000 + at * at:7} "
            f"{3.5 + at // 3:8.2f} {90 + at % 5:8.2f}\n"
            for at in range(37)
        ),
        "GMSL variation (mm) with respect to 20-year mean",
        "mm",
        "2001-01",
        3.5,
        12,
    ),
    "a buoy": daily(
        "#YY  MM DD hh mm WDIR WSPD  PRES  ATMP  WTMP\n"
        "#yr  mo dy hr mn degT m/s    hPa  degC  degC\n"
        + rows("{d:%Y %m %d} 12 00 {n:3} 99.0 9999.0 {v:5} 999.0", DAYS),
        "ATMP",
        "°C",
    ),
    "ERDDAP": monthly(
        "time,depth,latitude,longitude,sst\nUTC,m,degrees_north,degrees_east,degree_C\n"
        + rows("{d:%Y-%m}-16T12:00:00Z,0.0,10.0,20.0,{v}", MONTHS),
        "sst",
        "°C",
    ),
    "sea ice": daily(
        "Year, Month, Day,     Extent,    Missing, Source Data\n"
        "YYYY,    MM,  DD, 10^6 sq km, 10^6 sq km, Source data product web sites: a and b\n"
        + rows("{d:%Y,    %m,  %d},     {v},      0.000,\" ['a.bin', 'b.bin']\"", DAYS),
        "Extent",
        "10^6 sq km",
    ),
    "a glacier": annual(
        "YEAR,WGMS_ID,NAME,AREA,WINTER_BALANCE,SUMMER_BALANCE,ANNUAL_BALANCE,REMARKS\n"
        + rows("{d.year},12,A F.,8.{n},1{n},-{n},{v},", YEARS),
        "ANNUAL_BALANCE",
    ),
    "lake ice": annual(
        "lakeid,winter,ice_on,ice_off,duration\n"
        + rows("ME,{d.year},{d.year}-12-{n:02},{d.year}-04-{n:02},{v}", YEARS),
        "duration",
    ),
}
