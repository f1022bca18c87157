"""Commands that hold measurements against the prediction."""

from shiproute.cli.flags.common import Commands

COMMANDS: Commands = {}
