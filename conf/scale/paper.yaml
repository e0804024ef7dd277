# The sources' own sizes.
name: paper
size: 5000
