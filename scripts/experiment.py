"""Run one Monte Carlo design and print each cell beside its published figure."""

import argparse

from analytics.experiments import designs_of, run_row
from trendbreak.analyses import analysis_names
from trendbreak.published import published_figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("method", choices=analysis_names())
    parser.add_argument("design")
    parser.add_argument("--replications", type=int)
    parser.add_argument("--every", type=int, default=1, help="run only every n-th row")
    options = parser.parse_args()
    design = {one.name: one for one in designs_of(options.method)}[options.design]
    replications = options.replications or design.replications
    for row in design.rows[:: options.every]:
        for measure, estimate in run_row(design, row, replications, seed=0).items():
            line = f"{dict(row)} {measure}: {estimate.value:.4g} ± {estimate.standard_error:.2g}"
            if paper := published_figure(design.name, row, measure):
                distance = paper.standard_errors_from(estimate, replications)
                line += f"; published {paper.value:g} ({distance:.1f} s.e.) {paper.flag}"
            print(line, flush=True)


if __name__ == "__main__":
    main()
