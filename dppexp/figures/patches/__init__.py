"""Launay (2020), section 4.2: images rebuilt from patches that a DPP chooses."""

from dppexp.figures import style

style.assign(
    intensity=style.BLUE, pca=style.RED, quality_diversity=style.GREEN, optimized=style.PURPLE
)
style.assign(
    intensity_approximate=style.SKY, pca_approximate=style.ORANGE, optimized_approximate=style.WINE
)
