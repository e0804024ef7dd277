_target_: toys.numbers
path: ???
_expand_: {path: toys.list_files}
