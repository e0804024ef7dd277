# The optimised selector on all the patches, with neighbours counted on a sample.
_target_: dppexp.patches.approximate.ApproximateOptimizedSelector
witnesses: 1000
