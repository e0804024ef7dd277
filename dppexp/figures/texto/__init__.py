"""Launay (2020), section 4.3: textures by optimal transport onto patches that a DPP chooses."""

from dppexp.figures import style

style.assign(adsn=style.OLIVE, transport=style.RED, transport_uniform=style.GREY)
