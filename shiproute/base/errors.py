"""The one error that users are meant to see."""


class InputError(ValueError):
    """Bad input. The message names the file, the place and the cause, and is shown as it is."""


def require_within(name: str, value: float, low: float, high: float) -> None:
    """Refuse a value outside its range, NaN included."""
    if not low <= value <= high:
        raise InputError(f"{name} is {value:g}, but must lie between {low:g} and {high:g}.")
