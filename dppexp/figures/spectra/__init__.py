"""Point processes and their Bartlett spectra (Brochard 2022, chapter 2)."""
