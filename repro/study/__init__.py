"""Studies: a document's design steps, rerun from its printed figures and from its givens."""

import importlib
from typing import TYPE_CHECKING, Any

from repro.study.folder import find_study, shipped_studies

if TYPE_CHECKING:
    from repro.study.definition import Study
    from repro.study.drafting.draft import draft_study
    from repro.study.loading.files import load_study
    from repro.study.run import run_study

__all__ = ["Study", "draft_study", "find_study", "load_study", "run_study", "shipped_studies"]

# Every audit asks whether its source is a study, and should not load pint to hear that it is not.
_LATE = {
    "Study": "definition",
    "draft_study": "drafting.draft",
    "load_study": "loading.files",
    "run_study": "run",
}


def __getattr__(name: str) -> Any:
    if name not in _LATE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_LATE[name]}"), name)
