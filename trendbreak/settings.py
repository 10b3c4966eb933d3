"""Settings and limits, read from `TRENDBREAK_*` environment variables."""

from functools import cache
from pathlib import Path

import platformdirs
from pydantic import Field, PositiveFloat, PositiveInt, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from analytics.errors import InputError

PREFIX = "TRENDBREAK_"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=PREFIX, env_ignore_empty=True, frozen=True)

    home: Path = Field(default_factory=lambda: platformdirs.user_data_path("trendbreak"))
    catalog_folder: Path | None = None

    max_upload_mb: PositiveFloat = 20
    max_unpacked_mb: PositiveFloat = 200
    max_observations: PositiveInt = 20_000
    max_series: PositiveInt = 10
    max_breaks: PositiveInt = 8
    max_draws: PositiveInt = 20_000
    max_cells: PositiveInt = 500
    max_nesting: PositiveInt = 5
    max_job_seconds: PositiveFloat = 600
    max_job_mb: PositiveFloat = 2048


@cache
def settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        problem = error.errors()[0]
        variable = PREFIX + str(problem["loc"][0]).upper()
        raise InputError(f"{variable} is not valid: {problem['msg']}.") from None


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
