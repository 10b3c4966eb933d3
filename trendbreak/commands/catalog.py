"""`trendbreak catalog`: list the series, and download or refresh them."""

import argparse
import json
import sys
from typing import TYPE_CHECKING

from analytics.errors import InputError

if TYPE_CHECKING:
    from trendbreak.sources.entries import Entry


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "action",
        nargs="?",
        default="list",
        choices=["list", "show", "download", "refresh", "replace"],
        help="show gives credit, terms and stored copies; refresh downloads again; replace also "
        "makes the new copy the one that the id alone means",
    )
    parser.add_argument(
        "ids", nargs="*", metavar="ID", help="without any, refresh takes all that were downloaded"
    )


def run(options: argparse.Namespace) -> None:
    from trendbreak.fields.catalog import field_entries
    from trendbreak.sources import catalog
    from trendbreak.sources.copies import copies

    for problem in catalog.problems():
        print(f"trendbreak: {problem}", file=sys.stderr)
    ids = [_entry(id).id for id in dict.fromkeys(options.ids)]
    every = [entry.id for entry in catalog.entries()] + list(field_entries())
    if options.action == "list":
        _list(ids or every)
    elif options.action == "refresh":
        _download(ids or [id for id in every if copies(id)])
    elif not ids:
        raise InputError(f"Name a series, as in: trendbreak catalog {options.action} amo")
    elif options.action == "show":
        print("\n\n".join(_description(id) for id in ids))
    else:
        _download(ids, replace=options.action == "replace")


def _entry(id: str) -> "Entry":
    from trendbreak.fields.catalog import field_entries
    from trendbreak.sources import catalog

    return field_entries().get(id) or catalog.entry(id)


def _list(ids: list[str]) -> None:
    from trendbreak.fields.catalog import field_entries
    from trendbreak.sources.catalog_table import catalog_rows

    keys, known = ("id", "frequency", "state", "title"), {row["id"]: row for row in catalog_rows()}
    for field in catalog_rows(list(field_entries().values())):
        known.setdefault(field["id"], field | {"title": f"{field['title']} (gridded field)"})
    rows = [[key.upper() for key in keys], *([known[id][key] for key in keys] for id in ids)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def _description(id: str) -> str:
    from trendbreak.sources.copies import copies

    entry = _entry(id)
    keys = ("units", "baseline", "provider", "vintage", "citation", "terms", "package", "address")
    facts = [(key, getattr(entry, key)) for key in keys] + [
        ("copy", f"{copy.date}, {copy.start} to {copy.end}: {json.dumps(copy.reference)}")
        for copy in copies(id)
    ]
    return "\n".join([entry.title, *(f"  {key:9} {value}" for key, value in facts if value)])


def _download(ids: list[str], *, replace: bool = False) -> None:
    from trendbreak.sources.copies import default_copy, make_default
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
        if replace:
            make_default(copy)
            print(f"The id {id} alone now means this copy.")
        elif (default := default_copy(id)) and default.end != copy.end:
            print(
                f"The id alone still means the copy that ends in {default.end}. To change that: "
                f"trendbreak catalog replace {id}"
            )
    if failures:
        raise InputError("\n".join(failures))
