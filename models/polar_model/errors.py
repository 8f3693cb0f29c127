"""The error that every layer raises for input it refuses."""


class InputError(ValueError):
    """Bad input or a missing tool. The message names the cause and is fit to show a user."""
