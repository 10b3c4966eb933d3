"""Gather the figures of the pages in docs/validation/ into docs/validation.md."""

from pathlib import Path

from scripts.validation_pages import SUMMARY, first_table, marked, method_pages, rewrite, table

COUNTS = ("Compared", "Agree", "Exactly 0 or 1", "Left out", "Not run")
_LENGTHS = ("55 years", "150 years")


def main() -> None:
    rewrite(SUMMARY, "real noise", real_noise())
    rewrite(SUMMARY, "published", published())


def real_noise() -> str:
    """Each method's first row, and its first row of coverage."""
    rows = []
    for page in method_pages():
        measured = first_table(marked(page, page.stem))
        labelled = [(next(iter(row.values())), row) for row in measured]
        covering = [(what, row) for what, row in labelled if "cover" in what]
        for what, row in dict(labelled[:1] + covering[:1]).items():
            figures = (
                ", ".join(row.get(f"{noise}, {length}") or "–" for length in _LENGTHS)
                for noise in ("Slow", "Short")
            )
            rows.append([_link(page), what, *figures])
    return table(["Analysis", "At 55 and 150 years", "Slow noise", "Short noise"], rows)


def published() -> str:
    counts = {
        _link(page): [sum(int(row[name].replace(",", "")) for row in rows) for name in COUNTS]
        for page in method_pages()
        if (rows := first_table(marked(page, "simulations"))) and COUNTS[0] in rows[0]
    }
    counts["All"] = [sum(column) for column in zip(*counts.values(), strict=True)]
    lines = [[name, *(f"{count:,}" for count in own)] for name, own in counts.items()]
    return table(["Analysis", *COUNTS], lines)


def _link(page: Path) -> str:
    return f"[`{page.stem}`]({page.relative_to(SUMMARY.parent).as_posix()})"


if __name__ == "__main__":
    main()
