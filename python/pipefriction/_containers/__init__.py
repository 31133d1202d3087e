"""Reads arrays, labels and units. No library is imported before its user does."""
