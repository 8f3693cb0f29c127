"""The pyuvm environment. These modules run inside the simulator."""
