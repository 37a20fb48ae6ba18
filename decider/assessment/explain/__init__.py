"""Turn one row of the engine's arrays into checks, lists and sentences."""
