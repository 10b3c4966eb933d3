from trendbreak.presentation.chart import Chart
from trendbreak.results import Sample

MONTHS = Sample(start="1999-11", end="2000-02", observations=3)


def test_a_row_for_each_period_and_a_column_for_each_series():
    chart = Chart("key", "", y="K", calendar=MONTHS)
    chart.band(MONTHS.times, [0, None, 2, 3], [2, None, 4, 5], "Band", "#000000")
    chart.line(MONTHS.times, [1, None, 3, 4], "=Lake", "#000000")
    chart.line(MONTHS.times[2:], [7, 8], "Trend", "#000000")
    chart.line(MONTHS.times[:2], [5, 6], "Trend", "#000000")
    chart.points([None], [None], "Only in the legend", "#000000")
    assert chart.to_csv().splitlines() == [
        'Period,"Band, lower edge","Band, upper edge",\'=Lake,Trend',
        "1999-11,0,2,1,5",
        "1999-12,,,,6",
        "2000-01,2,4,3,7",
        "2000-02,3,5,4,8",
    ]


def test_namesakes_in_two_panels_stay_apart():
    chart = Chart("key", "", y=["Land", "Sea"], x="Lag")
    for panel in (0, 1):
        chart.line([1, 2], [panel, 5], "Fit", "#000000", panel=panel)
    assert chart.to_csv().splitlines() == ["Lag,Fit,Fit: Sea", "1,0,1", "2,5,5"]


def test_labels_down_the_side_are_rows_and_a_closed_path_keeps_its_order():
    forest = Chart("key", "", y="Record", x="Slope")
    forest.intervals(["B", "A"], [2, 1], [(0, 4), None], "Slope", "#000000", horizontal=True)
    assert forest.to_csv().splitlines()[1:] == ["B,2,0,4", "A,1,,"]
    ring = Chart("key", "", y="y", x="x")
    ring.line([0, 1, 0, -1], [1, 0, -1, 0], "Ring", "#000000")
    assert ring.to_csv().splitlines() == ["x,Ring", "0,1", "1,0", "0,-1", "-1,0"]
