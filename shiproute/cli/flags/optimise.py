"""The search for a better route."""

from shiproute.cli.flags.common import Commands

COMMANDS: Commands = {}
