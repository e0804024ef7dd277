"""Learning geometric marks (Brochard 2022, chapter 4): training chunks, then one run a mark."""
