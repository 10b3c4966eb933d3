"""The validation pages count what the published tables hold, and their summary is current."""

import pytest

from scripts import validate, validation_pages, validation_summary
from scripts.validation_pages import SUMMARY, first_table, marked, page_of
from trendbreak.analyses.experiment.registry import designs_by_method
from trendbreak.published import published_figures


def test_the_summary_is_that_of_the_pages():
    remedy = "Run python -m scripts.validation_summary"
    assert marked(SUMMARY, "real noise") == validation_summary.real_noise(), remedy
    assert marked(SUMMARY, "published") == validation_summary.published(), remedy


def test_every_published_figure_is_counted_once():
    for method, designs in designs_by_method().items():
        rows = {
            row.get("Table"): row for row in first_table(marked(page_of(method), "simulations"))
        }
        for design in (one for one in designs if published_figures(one.name)):
            counts = (rows[design.title][name] for name in ("Compared", "Left out", "Not run"))
            assert sum(map(int, counts)) == len(published_figures(design.name))


def test_few_replications_cannot_tell_a_size_from_its_double():
    sizes = published_figures("perron-table-4")
    few, many = (validate.agreeing_rates(sizes, count).split(" to ") for count in (200, 2000))
    assert float(few[0]) < float(many[0]) < 0.05 < float(many[1]) < 0.1 < float(few[1])


def test_only_the_marked_text_is_rewritten(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("Mine\n<!-- a -->\nold\n<!-- end -->\n<!-- b -->\nkept\n<!-- end -->\n")
    validation_pages.rewrite(page, "a", "new \\1\n")
    assert (marked(page, "a"), marked(page, "b")) == ("new \\1\n", "kept\n")
    with pytest.raises(SystemExit, match="<!-- c -->"):
        validation_pages.rewrite(page, "c", "lost")
