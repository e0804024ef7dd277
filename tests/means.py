import numpy as np


def matches(samples, value):
    """Whether the mean of independent `samples` is within 4 standard errors of `value`."""
    values = np.asarray(samples, dtype=float)
    return abs(values.mean() - value) <= 4 * values.std(ddof=1) / np.sqrt(values.size)
