import pytest


@pytest.fixture
def shared_layouts():
    """Here every layout is computed anew, so that a test can tell whether it is repeatable."""
