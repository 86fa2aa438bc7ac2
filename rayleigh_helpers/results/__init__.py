"""What a solve gives: form factors and weights, and their files."""
