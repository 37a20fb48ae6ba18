"""The web front end. It keeps nothing between requests, and opens no file that one names."""
