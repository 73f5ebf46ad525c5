"""Binary linear codes: distance, weights and decoding."""
