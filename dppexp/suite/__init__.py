"""The command line, the runner, tracking and reports."""
