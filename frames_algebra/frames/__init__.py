"""Binary frames, Parseval group frames, representations and equivalences."""
