"""Speed and memory benchmarks: ratios within one run, beside their targets."""
