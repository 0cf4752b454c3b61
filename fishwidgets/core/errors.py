"""The exceptions that users see."""


class InputError(ValueError):
    """Input that cannot give a result. The message names the value, the cause and what to try."""


class Cancelled(Exception):
    """Long work was stopped before it finished."""
