"""Commands and flags for forecasts and hindcasts."""

from shiproute.cli.flags.common import Commands

COMMANDS: Commands = {}
