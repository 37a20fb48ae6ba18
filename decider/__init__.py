"""Choose and size pumps or siphons to lower a reservoir."""
