_target_: toys.draw
