# Synthesise the image `dataset` with `model`: distances to it, copying and time.
_target_: dppexp.metrics.texture.synthesis_quality
_plot_: dppexp.figures.texto.sweeps.synthesis_quality
samples: 1
