"""Settings and limits, read from `TRENDBREAK_*` environment variables."""

import re
from functools import cache
from pathlib import Path

import platformdirs
from pydantic import (
    Field,
    NonNegativeInt,
    PositiveFloat,
    PositiveInt,
    SecretStr,
    ValidationError,
    field_validator,
)
from pydantic_settings import BaseSettings, SettingsConfigDict

from analytics.errors import InputError

PREFIX = "TRENDBREAK_"
MEGABYTE = 2**20


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=PREFIX, env_ignore_empty=True, frozen=True)

    home: Path = Field(default_factory=lambda: platformdirs.user_data_path("trendbreak"))
    catalog_folder: Path | None = None
    redis_url: str | None = Field(default=None, repr=False)

    password: SecretStr | None = None
    path_prefix: str = "/"
    proxies: NonNegativeInt = 0
    max_guesses: PositiveInt = 10

    workers: PositiveInt | None = None
    threads: PositiveInt | None = None
    warm_up: bool = True
    quick_seconds: PositiveFloat = 2
    lease_seconds: float = Field(default=15, ge=1)
    unwatched_seconds: PositiveFloat = 300
    max_queue: PositiveInt = 3000
    max_queued_per_visitor: PositiveInt = 1000
    max_running_per_visitor: PositiveInt = 4

    cache_mb: PositiveFloat = 1024
    upload_quota_mb: PositiveFloat = 500
    total_upload_quota_mb: PositiveFloat = 2048
    max_uploads_per_visitor: PositiveInt = 500
    max_saved: PositiveInt = 2000

    max_upload_mb: PositiveFloat = 20
    max_unpacked_mb: PositiveFloat = 200
    max_field_mb: PositiveFloat = 200
    max_unpacked_field_mb: PositiveFloat = 1024
    max_observations: PositiveInt = 20_000
    max_series: PositiveInt = 10
    max_breaks: PositiveInt = 8
    max_draws: PositiveInt = 20_000
    max_cells: PositiveInt = 500
    max_nesting: PositiveInt = 5
    max_job_seconds: PositiveFloat = 600
    max_job_mb: PositiveFloat = 2048
    max_spec_mb: PositiveFloat = 8

    @property
    def max_request_bytes(self) -> int:
        return int(max(self.max_upload_mb, self.max_spec_mb) * MEGABYTE)

    @field_validator("path_prefix")
    @classmethod
    def _between_slashes(cls, given: str) -> str:
        parts = [part for part in given.split("/") if part]
        if not all(re.fullmatch(r"\w[\w.~-]*", part, re.ASCII) for part in parts):
            raise ValueError("it must be a plain path, such as /trendbreak/")
        return "/".join(["", *parts, ""])

    @field_validator("redis_url")
    @classmethod
    def _redis_address(cls, given: str | None) -> str | None:
        if given is not None and not given.startswith(("redis://", "rediss://")):
            raise ValueError("it must start with redis:// or rediss://")
        return given


@cache
def settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        problem = error.errors()[0]
        variable = PREFIX + str(problem["loc"][0]).upper()
        reason = problem["msg"].removeprefix("Value error, ")
        raise InputError(f"{variable} is not valid: {reason}.") from None


def worker_count() -> int:
    """A few processes are enough by default, because each one's bootstrap uses every core."""
    from analytics.draws import available_cores

    return settings().workers or min(available_cores(), 4)


def require_within_limit(amount: float, limit: str, what: str, field: str | None = None) -> None:
    """Refuse an `amount` of `what` (a plural, such as "draws") above the setting `limit`."""
    most = getattr(settings(), limit)
    if amount > most:
        shown = f"{amount:,}" if isinstance(amount, int) else f"{amount:,.1f}"
        raise InputError(
            f"{shown} {what} is past the limit of {most:,g}. Use fewer, or ask the host to raise "
            f"{PREFIX}{limit.upper()}.",
            field,
        )
