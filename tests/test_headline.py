"""How a headline is kept short."""

import pytest

from trendbreak.presentation.headline import within_limit


def followed_by(count):
    return lambda names: " ".join([*names, *["word"] * count])


@pytest.mark.parametrize(
    ("full", "brief", "kept", "others"),
    [(30, 20, 10, 30), (33, 20, 7, 33), (36, 20, 10, 20), (50, 38, 2, 38)],
)
def test_a_name_loses_a_few_words_then_the_detail_goes_and_then_the_rest(full, brief, kept, others):
    text = within_limit(followed_by(full), ["name " * 10], followed_by(brief))
    assert (text.count("name"), text.count("word")) == (kept, others)
    assert ("…" in text) == (kept < 10)
