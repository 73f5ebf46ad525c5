"""The frames-algebra command."""
