"""Stored forms. Every version of each must open in every later release."""
