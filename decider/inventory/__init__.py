"""Screen many dams at once: read an inventory, estimate what it lacks, and write the results."""
