"""Commands that count the cycles of a record."""

from shiproute.cli.flags.common import Commands

COMMANDS: Commands = {}
