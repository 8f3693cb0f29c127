"""The pyuvm environment. These modules run inside the simulator."""

import gc

gc.set_threshold(50_000)  # The imports make many objects and no garbage.
