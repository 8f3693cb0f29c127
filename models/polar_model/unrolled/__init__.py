"""Unrolled list decoders, and their generator.

Kestel, Johannsen, Griebel, Jimenez, Vogt, Lehnigk-Emden and Wehn, "A 506 Gbit/s Polar Successive
Cancellation List Decoder with CRC", 2020.
"""
