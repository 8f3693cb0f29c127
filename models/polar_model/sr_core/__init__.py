"""The node-based list decoder that is the core of srlist, interleaved, tascl and nr_core.

Ren, Kristensen, Shen, Balatsoukas-Stimming, Zhang and Burg, "A Sequence Repetition Node-Based
Successive Cancellation List Decoder for 5G Polar Codes: Algorithm and Implementation", 2022.
Equation numbers in this package are that paper's.
"""
