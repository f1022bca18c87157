"""Commands that fit the extremes of a record."""

from shiproute.cli.flags.common import Commands

COMMANDS: Commands = {}
