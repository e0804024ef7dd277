_target_: toys.clocked
