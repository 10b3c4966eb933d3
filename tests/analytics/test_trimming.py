import pytest

from analytics.errors import InputError
from analytics.trimming import most_breaks, require_room, shortest_regime


def test_the_shortest_regime_is_the_exact_floor():
    for observations in range(1, 400):
        for percent in range(51):
            expected = max(observations * percent // 100, 2)
            assert shortest_regime(observations, percent / 100, least=2) == expected


@pytest.mark.parametrize(("observations", "trim"), [(100, 0.15), (100, 0.2), (175, 0.5), (9, 0)])
def test_the_most_breaks_fit_and_one_more_is_refused_with_that_number(observations, trim):
    shortest = shortest_regime(observations, trim, 2)
    most = most_breaks(observations, shortest)
    assert require_room(most, observations, trim, 2) == shortest
    with pytest.raises(InputError, match=f"at most {most},") as caught:
        require_room(most + 1, observations, trim, 2)
    assert caught.value.field == "breaks"


def test_lower_trimming_is_advised_only_where_it_would_help():
    with pytest.raises(InputError, match=r"6 breaks need 105 .* 15% .* lower the trimming"):
        require_room(6, 100, 0.15)
    with pytest.raises(InputError, match="longer sample"):
        require_room(5, 10, 0.1, least=2)
