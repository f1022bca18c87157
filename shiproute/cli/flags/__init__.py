"""The commands' arguments. Nothing heavy is imported here, since it runs at every start."""
