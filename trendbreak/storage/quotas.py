"""How much a visitor, an address and everyone together may upload."""

import hashlib

from analytics.errors import InputError
from trendbreak.settings import MEGABYTE, PREFIX, settings
from trendbreak.storage import durable
from trendbreak.storage.store import Transaction


class NoRoomError(InputError):
    """Something is past a size limit, or a quota is used up."""


def charge_address(transaction: Transaction, address: str, digest: str, size: int) -> None:
    key = f"uploads:from:{hashlib.sha256(address.encode()).hexdigest()[:24]}"
    sent = transaction.read(key, {})
    is_stored = durable().get_many([f"uploads:about:{one}" for one in sent])
    sizes = {one: sent[one] for one, about in zip(sent, is_stored, strict=True) if about}
    if digest not in sizes:
        require_own_room(list(sizes.values()), size, has_cookie=False)
    transaction.write(key, sizes | {digest: size})


def require_own_room(sizes: list[int], size: int, *, has_cookie: bool = True) -> None:
    limits = settings()
    if sum(sizes) + size > limits.upload_quota_mb * MEGABYTE:
        quota, variable = f"{limits.upload_quota_mb:g} MB", "UPLOAD_QUOTA_MB"
    elif len(sizes) >= limits.max_uploads_per_visitor:
        quota, variable = f"{limits.max_uploads_per_visitor:,} files", "MAX_UPLOADS_PER_VISITOR"
    else:
        return
    if not has_cookie:
        raise NoRoomError(
            f"The upload quota of {quota} is full for requests without a cookie from this address. "
            "Keep cookies between requests, so that you can delete your uploads, or ask the host "
            f"to remove some or to raise {PREFIX}{variable}."
        )
    raise NoRoomError(
        f"Your upload quota of {quota} is full. Delete an upload that you no longer need, "
        f"or ask the host to raise {PREFIX}{variable}."
    )


def require_shared_room(total: int, *, can_delete: bool) -> None:
    if total > settings().total_upload_quota_mb * MEGABYTE:
        ask = "Delete one of your uploads, or ask" if can_delete else "Ask"
        raise NoRoomError(
            f"The server's upload quota of {settings().total_upload_quota_mb:g} MB is full. {ask} "
            f"the host to remove unused ones or to raise {PREFIX}TOTAL_UPLOAD_QUOTA_MB."
        )
