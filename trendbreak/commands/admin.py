"""`trendbreak admin`: what a server stores. Nothing is removed unless the host asks."""

import argparse
import sys
from collections.abc import Sequence

from analytics.errors import InputError
from trendbreak import inventory
from trendbreak.inventory import KINDS, StoredItem
from trendbreak.settings import PREFIX, settings
from trendbreak.storage import space

_SHORTEST_ID = 6


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"Give it the server's own {PREFIX}HOME or {PREFIX}REDIS_URL."
    kinds = parser.add_subparsers(dest="kind", required=True, metavar="KIND")
    for name in KINDS:
        kind = kinds.add_parser(name, help=f"list them, or remove some: {name} remove ID")
        kind.add_argument("action", nargs="?", default="list", choices=["list", "remove"])
        kind.add_argument("ids", nargs="*", metavar="ID", help="an id, or the start of one")
    prune = kinds.add_parser("prune", help="list the unused uploads that no saved analysis needs")
    prune.add_argument("--older-than", type=float, required=True, metavar="DAYS")
    prune.add_argument("--yes", action="store_true", help="remove them")


def run(options: argparse.Namespace) -> None:
    if not (settings().redis_url or (settings().home / "durable").is_dir()):
        print(
            f"trendbreak: Nothing has been stored in {settings().home}. If the server keeps its "
            f"data elsewhere, set its {PREFIX}HOME or {PREFIX}REDIS_URL.",
            file=sys.stderr,
        )
    if options.kind == "jobs":
        inventory.catch_up()
    if options.kind == "prune":
        _prune(options.older_than, remove=options.yes)
    elif options.action == "remove":
        _remove(options.kind, options.ids)
    else:
        _show(KINDS[options.kind].items())
    for warning in space.warnings():
        print(f"Warning: {warning}", file=sys.stderr)


def _remove(kind: str, ids: Sequence[str]) -> None:
    if not ids:
        raise InputError(f"Say which to remove. `trendbreak admin {kind}` lists their ids.")
    items = KINDS[kind].items()
    for item in dict.fromkeys(_one_of(items, id, kind) for id in ids):  # all are checked first
        KINDS[kind].remove(item.id)
        print(f"Removed {item.id}: {item.name}" + (f" ({item.remark})" if item.remark else ""))


def _one_of(items: Sequence[StoredItem], id: str, kind: str) -> StoredItem:
    found = [item for item in items if len(id) >= _SHORTEST_ID and item.id.startswith(id)]
    if kind == "downloads":
        found += [item for item in items if id in item.name.split(", ")]
    if len(found) != 1:
        problem = f"{len(found)} {kind} match" if found else f"None of the {kind} has the id"
        raise InputError(
            f"{problem} “{id[:80]}”, so nothing was removed. "
            f"`trendbreak admin {kind}` lists the ids."
        )
    return found[0]


def _prune(days: float, *, remove: bool) -> None:
    if not days >= 0:
        raise InputError("--older-than takes a number of days, 0 or more.")
    _show(unused := inventory.unused_uploads(days))
    if unused and not remove:
        print("Nothing was removed. Add --yes to remove these; links to them then stop working.")
    elif unused:
        for item in unused:
            KINDS["uploads"].remove(item.id)
        print("Removed.")


def _show(items: Sequence[StoredItem]) -> None:
    """The longest unused come first."""
    rows = [("ID", "SIZE", "LAST USE (UTC)", "NAME", "")] + [
        (item.id, _size(item.size), f"{item.last_use:%Y-%m-%d %H:%M}", item.name, item.remark)
        for item in sorted(items, key=lambda item: item.last_use)
    ]
    widths = [min(max(map(len, column)), 64) for column in zip(*rows, strict=True)]
    for row in rows if items else []:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
    print(f"{len(items):,} in all, {_size(sum(item.size for item in items))}" if items else "None.")


def _size(size: int) -> str:
    power = min(max(size.bit_length() - 1, 0) // 10, 3)
    return f"{size / 1024**power:.1f} {' kMG'[power]}B" if power else f"{size} B"
