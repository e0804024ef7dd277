"""Models that make new textures and point patterns from one observation."""
