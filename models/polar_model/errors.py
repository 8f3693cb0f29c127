"""The errors that end a command with a message."""


class InputError(ValueError):
    """Bad input or a missing tool. The message names the cause and is fit to show a user."""


class CheckFailed(Exception):
    """The design is wrong. The message says where."""

    heading = "FAIL"


class NotApplicable(InputError):
    """A test or a command needs something that the decoder's declaration does not have."""
