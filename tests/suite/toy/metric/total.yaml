_target_: toys.total
