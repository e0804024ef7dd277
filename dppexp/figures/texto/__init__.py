"""Launay (2020), section 4.3: textures by optimal transport onto patches that a DPP chooses."""
