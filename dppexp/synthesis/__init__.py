"""Models that make new textures and point patterns from one observation."""

from dppexp.synthesis.alpha import AlphaTexture, synthesize_texture
from dppexp.synthesis.deep_gram import DeepGramTexture, deep_gram_score
from dppexp.synthesis.gaussian import GaussianTexture
from dppexp.synthesis.histogram import match_histogram
from dppexp.synthesis.microcanonical import TextureSynthesis
from dppexp.synthesis.networks import HubNetwork, Vgg19
from dppexp.synthesis.particle_copies import copy_score
from dppexp.synthesis.particle_search import HarmonicSearch, NeighbourSearch
from dppexp.synthesis.particles import ParticleModel, PatternSynthesis, synthesize_pattern
from dppexp.synthesis.portilla_simoncelli import PortillaSimoncelliTexture
from dppexp.synthesis.random_filters import RandomFilterTexture
from dppexp.synthesis.transport import TransportTexture
from dppexp.synthesis.transport_fitted import FittedTransport
from dppexp.wavelets.lbfgs import DivergenceError

__all__ = [
    "AlphaTexture",
    "DeepGramTexture",
    "DivergenceError",
    "FittedTransport",
    "GaussianTexture",
    "HarmonicSearch",
    "HubNetwork",
    "NeighbourSearch",
    "ParticleModel",
    "PatternSynthesis",
    "PortillaSimoncelliTexture",
    "RandomFilterTexture",
    "TextureSynthesis",
    "TransportTexture",
    "Vgg19",
    "copy_score",
    "deep_gram_score",
    "match_histogram",
    "synthesize_pattern",
    "synthesize_texture",
]
