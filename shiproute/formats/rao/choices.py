"""What a file's conventions can be. Imports stay light: the command line lists these at every start."""

from enum import Enum, StrEnum, auto


class Side(StrEnum):
    STARBOARD = "starboard"
    PORT = "port"


class AngleUnit(StrEnum):
    DEGREES = "deg"
    RADIANS = "rad"


class FrequencyAxis(StrEnum):
    RAD_S = "rad/s"
    HZ = "Hz"
    PERIOD = "period"


class PhaseSense(StrEnum):
    LEAD = "lead"
    LAG = "lag"


class SpeedUnit(StrEnum):
    KNOTS = "kn"
    METRES_PER_SECOND = "m/s"


class RotationUnit(StrEnum):
    RADIANS = "rad"
    DEGREES = "deg"
    PER_SLOPE = "slope"


class LoadUnit(StrEnum):
    """The unit of forces. Moments are in the same unit times metres."""

    N = "N"
    KN = "kN"
    MN = "MN"
    GN = "GN"
    TONNE = "t"


class StressUnit(StrEnum):
    MPA = "MPa"
    KPA = "kPa"
    PA = "Pa"


class Axes(StrEnum):
    """Where x, y and z point."""

    FORWARD_PORT_UP = "forward-port-up"
    FORWARD_STARBOARD_DOWN = "forward-starboard-down"
    AFT_STARBOARD_UP = "aft-starboard-up"
    AFT_PORT_DOWN = "aft-port-down"


class Basis(Enum):
    """Why a convention was taken."""

    DECLARED = auto()
    FORMAT = auto()
    EVIDENT = auto()  # Not declared, but the numbers allow nothing else.
    ASSUMED = auto()
    USER = auto()


ValueUnit = RotationUnit | LoadUnit | StressUnit

CHOICES: dict[str, type[StrEnum]] = {
    "side_at_90": Side,
    "heading_unit": AngleUnit,
    "frequency_axis": FrequencyAxis,
    "rotation_unit": RotationUnit,
    "load_unit": LoadUnit,
    "stress_unit": StressUnit,
    "phase_sense": PhaseSense,
    "phase_unit": AngleUnit,
    "axes": Axes,
    "speed_unit": SpeedUnit,
}
