"""Pictograms stand in for the pictures that a site may not show or does not have."""
