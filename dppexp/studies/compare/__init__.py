"""The studies behind `dppexp compare`: fit models to one pattern, score them, rank them."""
