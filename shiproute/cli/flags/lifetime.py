"""Commands about a trade over the years."""

from shiproute.cli.flags.common import Commands

COMMANDS: Commands = {}
