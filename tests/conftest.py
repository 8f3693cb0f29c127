import pytest
from hypothesis import HealthCheck, configuration, settings

from polar_model.util.cache import cache_dir

pytest.register_assert_rewrite("helpers")

configuration.set_hypothesis_home_dir(cache_dir() / "hypothesis")  # Its tables; no examples.
settings.register_profile(
    "quick",
    max_examples=50,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile("long", settings.get_profile("quick"), max_examples=600)
settings.load_profile("quick")
