"""What all golden models share: their interface, timelines, kernels and error rates."""
