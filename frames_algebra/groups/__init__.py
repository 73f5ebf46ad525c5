"""Finite groups: families, notation, automorphisms and actions on subsets."""
