"""Matrices over GF(2), and the bit-packed kernels under them."""
