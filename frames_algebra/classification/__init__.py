"""Counting, listing, classifying and searching frames; the stored catalogue."""
