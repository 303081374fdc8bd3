import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")
# Hypothesis also tries the constants of whichever modules are loaded, which depends on the tests before.
providers.is_local_module_file = lambda path: False


@pytest.fixture(scope="session")
def data():
    """The folder of real maps and problems, which are not ours to ship."""
    folder = os.environ.get("RALLYPOINT_DATA")
    if not folder:
        pytest.skip("RALLYPOINT_DATA does not point at the outside test data")
    return Path(folder)
