import numpy as np
import pytest
from numpy.testing import assert_allclose

from analytics.energy_balance import simulated_millennium
from analytics.errors import InputError
from tests.provider_server import zonal_table
from trendbreak.locations import DATA
from trendbreak.sources import catalog, stand_ins
from trendbreak.sources.entries import built_in_entries, spacing_of
from trendbreak.sources.eruptions import ice_cores, smithsonian
from trendbreak.sources.load import load_series, parse_series, reading_of
from trendbreak.storage import uploads

BUNDLED = [entry for entry in built_in_entries().values() if entry.bundled]


@pytest.fixture(autouse=True)
def _own_home(configure, tmp_path):
    configure(home=tmp_path / "home")


def load(id, **more):
    return load_series(parse_series({"catalog": id, **more}))


def test_every_entry_gives_credit_and_every_bundled_file_has_an_entry():
    for entry in catalog.entries():
        assert all((entry.provider, entry.citation, entry.terms, entry.vintage)), entry.id
    assert {path.stem for path in (DATA / "series").iterdir()} == {one.id for one in BUNDLED}


def test_bundled_files_are_complete_and_dated_as_they_are_loaded():
    for entry in BUNDLED:
        series = load(entry.id)
        rows = (DATA / "series" / f"{entry.id}.csv").read_text().split()[1:]
        assert [row.split(",")[0] for row in rows] == [
            series.date(t + 1) for t in range(len(series))
        ]
        assert spacing_of(series) == entry.spacing
        assert np.isfinite(series.values).all(), entry.id
        assert not np.isin(series.values, [-99.99, -99.9, -999]).any(), entry.id


@pytest.mark.parametrize(
    ("id", "start"), [("hadcrut5-global", 1850), ("gistemp-global", 1880), ("noaa-global", 1850)]
)
def test_global_records_are_whole_years_of_anomalies(id, start):
    series = load(id)
    assert (series.start.year, series.end.year) == (start, 2025)
    assert series.values[1961 - start : 1991 - start].mean() == pytest.approx(0, abs=1e-8)


def test_forcing_components_add_up():
    gases = [{"catalog": f"forcing-{gas}"} for gas in ("co2", "ch4", "n2o", "halogens")]
    total = load_series(parse_series({"sum_of": gases}))
    assert_allclose(total.values, load("forcing-ghg").values, atol=1e-8)
    rest = load("forcing-total").values - load("forcing-volcanic").values
    assert_allclose(load("forcing-total-no-volcanoes").values, rest, atol=1e-8)


def test_the_simulated_millennium_is_the_model_and_says_so():
    series = load("simulated-millennium")
    assert_allclose(series.values, simulated_millennium().values, atol=1e-8)
    assert "simulated" in series.name.lower()
    assert "simulated" in series.notes[0].lower()


def test_the_eruption_lists_date_tambora_each_in_their_own_way():
    years = {
        listed.id: [one.year for one in listed.eruptions if one.volcano == "Tambora"]
        for listed in (ice_cores(), smithsonian())
    }
    assert (years["ice_cores"][-1], years["smithsonian"][-1]) == (1815, 1812)


def test_an_upload_stands_in_for_its_owner_until_it_is_deleted():
    digest = uploads.put(zonal_table(2000), "zones.csv", "ann")
    reference = {"catalog": "gistemp-nh", "stand_in": digest}
    spec = parse_series(reference)
    for visitor in ("ann", "bob"):
        stand_ins.adopt(visitor, spec, reading_of(spec), catalog.entries())
    assert set(stand_ins.of("ann")) == {"gistemp-global-latest", "gistemp-nh", "gistemp-sh"}
    assert catalog.reference("gistemp-nh", "ann") == reference
    assert catalog.reference("gistemp-nh", "bob") is None
    series = load_series(parse_series(reference))
    assert (series.name, series.values[3]) == ("GISTEMP Northern Hemisphere", 0.3)
    assert "zones.csv, uploaded" in series.source
    uploads.delete(digest, "ann")
    assert catalog.reference("gistemp-nh", "ann") is None


def test_a_stand_in_is_averaged_to_its_entry_but_never_spread():
    months = "".join(f"{2000 + t // 12}-{t % 12 + 1:02d},{t}.5\n" for t in range(26))
    monthly = uploads.put(f"period,anomaly\n{months}".encode(), "nh.csv", "ann")
    assert load("gistemp-nh", stand_in=monthly).values.tolist() == [6, 18]
    with pytest.raises(InputError, match="Use the monthly file"):
        load("amo", stand_in=uploads.put(zonal_table(2000), "zones.csv", "ann"))


@pytest.mark.parametrize(
    ("id", "file", "first"),
    [
        ("hadcrut5-nh", "hadcrut5_nh_annual.csv", -0.43579108),
        ("hadcrut5-global-monthly", "hadcrut5_gl_monthly.csv", -0.67456436),
        ("gistemp-global-latest", "gistemp_zonann.csv", -0.18),
        ("gistemp-sh-monthly", "gistemp_sh.csv", -0.01),
        ("noaa-global-latest", "noaa_aravg_ann.asc", -0.477829),
        ("berkeley-global-monthly", "berkeley_complete.txt", -0.766),
        ("uah-tlt", "uahncdc_lt_6.0.txt", -0.36),
        ("rss-tlt", "rss_tlt_v33.txt", -0.2233),
        ("amo", "psl_amon_us_long.data", 0.243),
        ("nao", "cru_nao.dat", -2.62),
        ("forcing-total-latest", "igcc_erf_aggregates.csv", 0.2565352059988206),
        ("schneider-2015", "schneider2017_temps.csv", 0.091),
    ],
)
def test_download_entries_read_their_providers_files(providers, id, file, first):
    digest = uploads.put((providers / file).read_bytes(), file, "ann")
    assert load(id, stand_in=digest).values[0] == pytest.approx(first)
    together = [one for one in catalog.entries() if one.address == catalog.entry(id).address]
    assert len({load(one.id, stand_in=digest).content_hash for one in together}) == len(together)


@pytest.fixture
def team(configure, tmp_path):
    (folder := tmp_path / "team").mkdir()
    configure(catalog_folder=folder)
    return folder


def test_a_file_dropped_in_the_team_folder_joins_the_catalogue(team):
    assert len(catalog.entries()) == len(built_in_entries())
    (team / "Our Zones.csv").write_bytes(zonal_table(2000))
    assert catalog.reference("our-zones") == {"catalog": "our-zones"}
    assert load("our-zones-nhem").values[3] == 0.3


def test_the_team_can_describe_its_files(team):
    (team / "zones.csv").write_bytes(zonal_table(2000))
    (team / "catalog.toml").write_text(
        '[north]\nfile = "zones.csv"\ncolumn = "NHem"\nunits = "K"\nprovider = "Our lab"\n'
    )
    series = load("north")
    assert (series.values[3], series.units, series.source) == (0.3, "K", "Our lab")
    assert "zones" not in [entry.id for entry in catalog.entries()]


def test_faults_in_the_team_folder_are_reported_and_hide_nothing_else(team):
    (team / "good.csv").write_bytes(zonal_table(2000))
    (team / "soi.csv").write_bytes(zonal_table(2000))
    (team / "page.csv").write_text("<html><body>Not found</body></html>")
    (team / "catalog.toml").write_text(
        '[pdo]\nfile = "lost.csv"\n[lost]\nfile = "lost.csv"\n[amo]\naddress = "amo.csv"\n'
    )
    problems = catalog.problems()
    causes = ("Choose another id", "cannot be opened", "https://", "page.csv", "is taken")
    assert [cause in problem for cause, problem in zip(causes, problems, strict=True)] == [True] * 5
    assert (len(load("good")), load("soi").name) == (51, "Southern Oscillation Index")
    (team / "catalog.toml").write_text("[broken")
    assert "cannot be read" in catalog.problems()[0]
    assert len(load("good")) == 51
