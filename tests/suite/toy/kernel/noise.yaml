_target_: toys.noise
spread: 1
