"""The two ways in which a request fails. Each message is written for the user."""


class InputError(ValueError):
    """The input is wrong. `place` is the path to the bad value in a scenario, where known."""

    def __init__(self, message: str, place: tuple[str | int, ...] = ()) -> None:
        super().__init__(message)
        self.place = place


class SolverError(RuntimeError):
    """The input is valid, but a numerical method gave no answer that passed its check."""
