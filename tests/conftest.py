import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def test_data():
    """The corpus, keys and samples that are kept outside the repository."""
    folder = os.environ.get("REPRO_TEST_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("REPRO_TEST_DATA does not name the folder of the corpus and its keys")
    return Path(folder).resolve()
