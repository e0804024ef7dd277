"""What `dppexp compare` shows. These figures belong to no source, so none is registered."""
