"""How figures and tables name the tests."""

from trendbreak.analyses.mean_variance.result import BreakTest, MeanVarianceResult

_FAMILIES = {"sup": "sup", "udmax": "UDmax", "seq": "Seq"}
_SLOW_FORMS = {"coefficients": "whitened", "variance": "shuffled", "both": "joint"}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def what_changes(result: MeanVarianceResult, kind: str) -> str:
    if kind == "variance" or result.spec["ar"] or result.spec["regressors"]:
        return kind
    return "trend" if result.trend else "mean"


def title_of(name: str) -> str:
    if name == "cusq":
        return "CUSUM of squares"
    family, form, number = name.split("_")
    return f"{_FAMILIES[family]} {'LR' if form == 'lr' else 'Wald'}{number.translate(_SUBSCRIPTS)}"


def title_of_test(test: BreakTest) -> str:
    """Slow noise keeps the paper's hypotheses, and has statistics of its own."""
    if test.noise == "short":
        return title_of(test.name) + ("" if test.exhaustive else " (local search)")
    family = _FAMILIES[test.name.partition("_")[0]]
    return f"{family} LR, {_SLOW_FORMS[test.subject]}"


def hypotheses(test: BreakTest) -> list[str]:
    """The null and the alternative, as counts m and n, each kept on one line."""
    texts = _hypotheses(test)
    if test.noise == "slow" and test.subject != "both":  # the other count is the evident one
        texts = tuple(text.split(", ")[test.subject == "variance"] for text in texts)
    return [text.replace(" ", "\N{NO-BREAK SPACE}") for text in texts]


def _hypotheses(test: BreakTest) -> tuple[str, ...]:
    m, n, family = test.m, test.n, test.name.partition("_")[0]
    of_m, of_n = test.subject != "variance", test.subject != "coefficients"
    if family == "cusq":
        return "m = 0, n = 0", "m = 0, n ≥ 1"
    if family == "seq":
        return f"m = {m}, n = {n}", f"m = {m + of_m}, n = {n + of_n}"
    signs = ["≤" if family == "udmax" and tested else "=" for tested in (of_m, of_n)]
    null = f"m = {0 if of_m else m}, n = {0 if of_n else n}"
    return null, f"m {signs[0]} {m}, n {signs[1]} {n}"


def stars(p_value: float | None) -> str:
    return "" if p_value is None else "*" * sum(p_value <= size for size in (0.1, 0.05, 0.01))
