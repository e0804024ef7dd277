"""Figures: tracked runs in, pictures and claims out. One package per experiment group."""

from dppexp.figures.claims import Claim, beats
from dppexp.figures.registry import Drawing, figure
from dppexp.runs import Runs, TrackedRun

__all__ = ["Claim", "Drawing", "Runs", "TrackedRun", "beats", "figure"]
