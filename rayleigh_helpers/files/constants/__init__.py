"""Reading optical constants."""
