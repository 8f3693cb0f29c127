"""The Fast-SSC decoder with merged operations.

Ercan, Tonnellier, Condo and Gross, "Operation Merging for Hardware Implementations of Fast Polar
Decoders", 2019. Section, table and equation numbers in this package are that paper's.
"""
