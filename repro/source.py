"""From what a user names to a document and the study that goes with it."""

import os
from dataclasses import dataclass
from pathlib import Path

from repro.model.errors import InputError

STUDY_FILE = "study.toml"


@dataclass(frozen=True, slots=True)
class Source:
    """`name` names its output folder. `path` is the document, `study` a study's folder.

    `shipped` marks a study that comes with the package, wherever that is installed.
    """

    name: str
    path: Path
    study: Path | None = None
    shipped: bool = False


def find_source(given: str | Path, study: str | Path | None = None) -> Source:
    """A file, a folder of page images, a study, or the name of a shipped study.

    `study` is applied to the document in place of any that it has.
    """
    path = Path(given)
    applied = find_study_folder(study) if study else None
    if not os.path.lexists(path) or is_study(path):
        from repro.study import load_study

        folder = find_study_folder(given, "no such file, folder or shipped study")
        document = load_study(folder).source_path
        return Source(folder.resolve().name, document, applied or folder, not path.exists())
    return Source(path.resolve().name if path.is_dir() else path.stem, path, applied)


def is_study(path: Path) -> bool:
    return path.name == STUDY_FILE or (path / STUDY_FILE).is_file()


def find_study_folder(
    given: str | Path, failure: str = f"no folder with a {STUDY_FILE}, and no shipped study"
) -> Path:
    from repro.study import find_study

    path = Path(given)
    folder = find_study(str(path.parent if path.name == STUDY_FILE else given))
    if folder is None:
        raise InputError(f"{given}: {failure}")
    return folder
