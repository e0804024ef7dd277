"""Brochard (2022), chapter 6: the ALPHA texture models and their baselines."""

from dppexp.figures import style

style.assign(alpha_s=style.SKY, alpha_i=style.BLUE, alpha_l=style.INDIGO)
style.assign(alpha_c=style.GREEN, alpha_c_reduced=style.ORANGE)
style.assign(portilla_simoncelli=style.PURPLE, random_filters=style.WINE, deep_gram=style.BLACK)
