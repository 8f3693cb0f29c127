"""The two-staged adaptive list decoder.

Xia, Fan and Tsui, "High Throughput Polar Decoding Using Two-Staged Adaptive Successive Cancellation
List Decoding", 2019. Section, table and equation numbers in this package are that paper's.
"""
