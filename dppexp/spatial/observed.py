"""A data set in the place of a process."""

from dataclasses import dataclass

from dppexp.arrays import Seed
from dppexp.errors import InputError
from dppexp.spatial.pattern import PointPattern
from dppexp.spatial.window import Window


@dataclass(frozen=True)
class Observed:
    """The process of which `dataset` is the only known sample, in the data's own window."""

    dataset: PointPattern

    def __post_init__(self) -> None:
        if not isinstance(self.dataset, PointPattern):
            raise InputError("process=observed needs a point pattern, such as dataset=spruces")

    def sample(self, window: Window, rng: Seed) -> PointPattern:
        return self.dataset
