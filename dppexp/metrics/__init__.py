"""What a run measures, one module per family. Each metric is a study for ad-hoc sweeps."""
