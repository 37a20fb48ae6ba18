"""Size siphons and pumps for arrays of sites. Private to the package."""
