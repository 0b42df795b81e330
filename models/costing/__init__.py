"""What a plant costs and saves."""
