"""Commands about long-term loads."""

from shiproute.cli.flags.common import Commands

COMMANDS: Commands = {}
