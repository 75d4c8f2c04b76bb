"""Runs the suite as a vendor's own tests. Pytest loads this in every run."""
