"""Digests of the results on fixed samples, each bound to the number of the method that gave it.

A diff takes two dumps with the same method number to be comparable, so results may change only with that number.
"""
