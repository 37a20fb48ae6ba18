"""From sites to answers: complete, size, decide and explain. Private to the package."""
