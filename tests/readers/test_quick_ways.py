"""The quick ways through a large file give what the careful ones give."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from trendbreak.sources.readers.decimals import plain_decimals
from trendbreak.sources.readers.table import TEXT, Notes
from trendbreak.sources.readers.tables import splitting
from trendbreak.sources.readers.tables.sheets import tables_in_text
from trendbreak.specs.reading import ReadOptions

ODD_LINES = [
    "",
    "# moved",
    "year,a,b",
    "9000,1.5",
    "9000,1.5,2,x",
    '9000,"1,5",2',
    "9000, é ,2",
    "9000,1.5-2.5",
    "9000,1." + "5" * 90 + ",2",
    "Mean,1,2",
]


@settings(derandomize=True, max_examples=150, deadline=None)
@given(
    st.lists(
        st.from_regex(r"-?[0-9]{0,10}\.?[0-9]{0,9}|[-.0-9e ]{1,4}", fullmatch=True),
        min_size=1,
        max_size=3,
    )
)
def test_plain_decimals_are_exactly_pythons(cells):
    found = plain_decimals(np.array(cells, dtype=TEXT))
    if found is not None:
        assert list(map(repr, found.tolist())) == [repr(float(cell or "nan")) for cell in cells]


def test_ordinary_decimals_take_the_quick_way():
    values = np.random.default_rng(0).normal(0, 100, 1000).round(9)
    assert np.array_equal(plain_decimals(values.astype(TEXT)), values)


@pytest.mark.parametrize("mark", [",", " ", "\t", ", "])
def test_stretches_equal_rows_read_one_by_one(monkeypatch, mark):
    lines = [f"{at},{at % 17 - 8}.25,{at % 5}" for at in range(9000)]
    for at, odd in enumerate(ODD_LINES):
        lines.insert(4000 + 450 * at, odd.replace("9000", str(4000 + 449 * at)))
    text = "\n".join(["year,a,b", *lines, ""]).replace(",", mark)
    monkeypatch.setattr(splitting, "_SHORTEST_STRETCH", 200)

    def read():
        notes = Notes()
        table = tables_in_text(text, ReadOptions())[0].build(notes)
        return table.cells.tolist(), table.lines.tolist(), notes

    taken, split = [], splitting.plain_cells
    monkeypatch.setattr(
        splitting, "plain_cells", lambda *given: taken.append(split(*given)) or taken[-1]
    )
    quick = read()
    assert sum(len(cells) for cells in taken if cells is not None) > 1000
    monkeypatch.setattr(splitting, "plain_cells", lambda *_: None)
    assert quick == read()
