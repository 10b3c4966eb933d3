"""The one error that bad input raises."""


class InputError(ValueError):
    """A mistake that the user can mend. The message names the cause and the way out.

    `field` is the dotted path of the setting at fault (`"trim"`, `"series.1"`), so that a page
    can show the message beside its control.
    """

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field
