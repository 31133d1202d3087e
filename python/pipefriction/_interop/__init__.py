"""Puts the library inside numba and pandapipes. Neither is imported before its user does."""
