"""Errors that a user can act on. Each is one line, and owns its exit status."""


class ReproError(Exception):
    """The job cannot be done. The message names the file and the cause."""

    exit_status = 2


class InputError(ReproError):
    """A source is missing, damaged, ambiguous or past a limit."""


class StudyError(ReproError):
    """A study file has a mistake."""


class ReviewError(ReproError):
    """A review file has a mistake."""


class OutputError(ReproError):
    """The output cannot be written without losing something."""
