"""The frame-interleaved list decoder with graph ensembles.

Ren, Zhang, Blanc, Shen, Li, Balatsoukas-Stimming, Zhang and Burg, "A Node-Based Polar List Decoder
with Frame Interleaving and Ensemble Decoding Support", 2024. Section numbers are that paper's.
"""
