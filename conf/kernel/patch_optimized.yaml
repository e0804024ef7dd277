# The optimised projection on patches of `dataset`, by its basis: rank at most 147 in colour.
_target_: dppexp.components.patch_kernels.optimized
side: 7  # of a patch, in pixels
