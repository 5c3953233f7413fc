"""What the tests of the numerics share."""
from functools import partial

import pytest

near = partial(pytest.approx, rel=1e-6, abs=0)
every_method = pytest.mark.parametrize("method", ["auto", "dop853", "adams", "bdf"])
