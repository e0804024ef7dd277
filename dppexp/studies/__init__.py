"""The studies of each experiment group: components in, measurements out."""
