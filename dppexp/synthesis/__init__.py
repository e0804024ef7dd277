"""Models that make new textures and point patterns from one observation."""

from dppexp.synthesis.gaussian import GaussianTexture
from dppexp.synthesis.transport import TransportTexture
from dppexp.synthesis.transport_fitted import FittedTransport

__all__ = ["FittedTransport", "GaussianTexture", "TransportTexture"]
