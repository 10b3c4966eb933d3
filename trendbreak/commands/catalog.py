"""`trendbreak catalog`: list the series, and download or refresh them."""

import argparse
import json
import sys

from analytics.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "action",
        nargs="?",
        default="list",
        choices=["list", "show", "download", "refresh"],
        help="show gives credit, terms and stored copies; refresh downloads again",
    )
    parser.add_argument(
        "ids", nargs="*", metavar="ID", help="without any, refresh takes all that were downloaded"
    )


def run(options: argparse.Namespace) -> None:
    from trendbreak.sources import catalog
    from trendbreak.sources.copies import copies

    for problem in catalog.problems():
        print(f"trendbreak: {problem}", file=sys.stderr)
    ids = [catalog.entry(id).id for id in dict.fromkeys(options.ids)]
    every = [entry.id for entry in catalog.entries()]
    if options.action == "list":
        _list(ids or every)
    elif options.action == "refresh":
        _download(ids or [id for id in every if copies(id)])
    elif not ids:
        raise InputError(f"Name a series, as in: trendbreak catalog {options.action} amo")
    elif options.action == "show":
        print("\n\n".join(_description(id) for id in ids))
    else:
        _download(ids)


def _list(ids: list[str]) -> None:
    from trendbreak.sources import catalog
    from trendbreak.sources.copies import newest

    rows = [("ID", "FREQUENCY", "STATE", "TITLE")]
    for entry in map(catalog.entry, ids):
        if entry.downloadable:
            copy = newest(entry.id)
            state = f"downloaded {copy.date}" if copy else "to download"
        else:
            state = "team folder" if entry.file else "bundled"
        rows.append((entry.id, entry.frequency.adjective, state, entry.title))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def _description(id: str) -> str:
    from trendbreak.sources import catalog
    from trendbreak.sources.copies import copies

    entry = catalog.entry(id)
    keys = ("units", "baseline", "provider", "vintage", "citation", "terms", "package", "address")
    facts = [(key, getattr(entry, key)) for key in keys] + [
        ("copy", f"{copy.date}, {copy.start} to {copy.end}: {json.dumps(copy.reference)}")
        for copy in copies(id)
    ]
    return "\n".join([entry.title, *(f"  {key:9} {value}" for key, value in facts if value)])


def _download(ids: list[str]) -> None:
    from trendbreak.sources.downloads import copies, download

    if not ids:
        print("Nothing has been downloaded yet. Start with: trendbreak catalog download ID")
    failures = []
    for id in ids:
        earlier = copies(id)
        try:
            copy = download(id)
        except InputError as error:  # one provider's fault does not hold up the others
            failures.append(str(error))
            continue
        outcome = "unchanged" if copy in earlier else "downloaded"
        print(f"{id}: {outcome}, {copy.start} to {copy.end}. Use {json.dumps(copy.reference)}")
    if failures:
        raise InputError("\n".join(failures))
