"""The group algebra Z2[G]: its elements, its structure and its projections."""
