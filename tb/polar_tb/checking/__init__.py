"""The comparer, and the tracker that pairs what crossed the ports with the model."""
