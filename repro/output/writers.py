"""Write the chosen outputs of an audit. Each library is imported only if its output is wanted."""

from collections.abc import Collection
from pathlib import Path

from repro.model.audit import Audit
from repro.model.settings import Progress
from repro.options import Output
from repro.output.audit_json import FILE_NAME, audit_record, write_record


def write_outputs(
    audit: Audit, folder: Path, outputs: Collection[Output], progress: Progress
) -> None:
    if Output.DATASETS in outputs:
        from repro.datasets import write_datasets

        progress("validating datasets", 0, 0)
        write_datasets(audit, folder / "datasets")
    if Output.JSON in outputs:
        write_record(audit_record(audit), folder / FILE_NAME)
