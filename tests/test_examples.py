"""Every page's worked examples compute, and the grid that it proposes for them is valid."""

import pytest

import trendbreak
from app import server
from pages.parts.site import Visit
from pages.parts.workbench import ANALYSIS_PAGES
from trendbreak.specs.parse import parse_spec
from trendbreak.storage import uploads

STAND_INS = {
    "amo": "psl_amon_us_long.data",
    "nao": "cru_nao.dat",
    "hadcrut5-global-latest": "hadcrut5_gl_annual.csv",
    "hadcrut5-nh": "hadcrut5_nh_annual.csv",
    "hadcrut5-sh": "hadcrut5_sh_annual.csv",
    "gistemp-global-latest": "gistemp_glb.csv",
    "gistemp-nh": "gistemp_nh.csv",
    "gistemp-sh": "gistemp_sh.csv",
    "gistemp-arctic": "gistemp_zonann.csv",
    "forcing-ghg-latest": "igcc_erf_aggregates.csv",
    "forcing-total-latest": "igcc_erf_aggregates.csv",
    "forcing-anthropogenic-latest": "igcc_erf_aggregates.csv",
    "schneider-2015": "schneider2017_temps.csv",
    "rss-tlt": "rss_tlt_v33.txt",
} | dict.fromkeys(("uah-tlt", "uah-tlt-land", "uah-tlt-ocean"), "uahncdc_lt_6.0.txt")
EXAMPLES = [
    pytest.param(page, example, id=f"{page.path} {example.title}")
    for page in ANALYSIS_PAGES.values()
    for example in page.examples
    if page.grid
]


@pytest.fixture(autouse=True)
def _in_a_request():
    with server.test_request_context():
        yield


def with_stand_ins(value, missing, folder):
    if isinstance(value, list):
        return [with_stand_ins(inner, missing, folder) for inner in value]
    if not isinstance(value, dict):
        return value
    value = {key: with_stand_ins(inner, missing, folder) for key, inner in value.items()}
    if value.get("catalog") in missing:
        name = STAND_INS[value["catalog"]]
        value["stand_in"] = uploads.put((folder / name).read_bytes(), name, "tester")
    return value


@pytest.mark.parametrize(("page", "example"), EXAMPLES)
def test_an_example_gives_its_estimates_its_form_and_a_grid(page, example, request):
    spec, missing = example.resolved()
    if missing:
        spec = with_stand_ins(spec, missing, request.getfixturevalue("providers"))
    checked = parse_spec(spec)
    assert trendbreak.run(checked.point_estimates_only().to_dict()).figure().data
    spec = checked.to_dict()
    assert page.form(spec).draw({})
    sweep = parse_spec({"analysis": "sweep", "base": spec, "vary": page.grid(spec)})
    assert len([parse_spec(cell) for cell in sweep.parts()]) > 1
    assert ANALYSIS_PAGES["/sensitivity"].form(sweep.to_dict()).draw({})


@pytest.mark.parametrize("in_use", [None, {"catalog": "gistemp-global-monthly"}])
def test_every_cell_of_the_sweep_presets_can_be_computed(in_use):
    for preset in ANALYSIS_PAGES["/sensitivity"].presets(Visit({}, in_use)):
        spec = preset.resolved()[0]
        spec["base"] = parse_spec(spec["base"]).point_estimates_only().to_dict()
        assert [cell.error for cell in trendbreak.run(spec).cells if cell.error] == []
