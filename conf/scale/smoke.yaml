# Seconds: for tests.
name: smoke
size: 100
