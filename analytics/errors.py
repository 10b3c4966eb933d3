"""The one error that bad input raises."""

from typing import Any


class InputError(ValueError):
    """A mistake that the user can mend. The message names the cause and the way out.

    `field` is the dotted path of the setting at fault (`"trim"`, `"series.1"`), so that a page
    can show the message beside its control. `change` holds the settings that mend it, by dotted
    path, and `line` is the line of the file at fault.
    """

    def __init__(
        self,
        message: str,
        field: str | None = None,
        *,
        change: dict[str, Any] | None = None,
        line: int | None = None,
    ) -> None:
        super().__init__(message)
        self.field = field
        self.change = change
        self.line = line

    def under(self, path: str, field: str | None = None) -> "InputError":
        """This error of a part of a spec, as an error of the whole. The part is at `path`."""
        change = self.change and {
            f"{path}.{key}".strip("."): value for key, value in self.change.items()
        }
        return InputError(str(self), field or path or None, change=change, line=self.line)
