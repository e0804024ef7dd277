_target_: toys.descend
steps: 6
