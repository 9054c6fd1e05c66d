"""The one way through: read, extract, check, recompute. Nothing here writes output."""

from collections.abc import Mapping
from pathlib import Path

from repro.check import add_checks, check_document
from repro.model.audit import Audit
from repro.model.document import Document
from repro.model.settings import Progress, Settings
from repro.options import Options, no_progress
from repro.read import read_source
from repro.read.options import ReadOptions
from repro.source import Source, find_source

__all__ = ["Options", "find_source", "run_audit"]


def run_audit(
    source: Source,
    options: Options,
    progress: Progress = no_progress,
    overlay_dir: Path | None = None,
    overrides: Mapping[str, str] | None = None,
) -> Audit:
    """`overrides` replace givens of the source's study."""
    study = None
    if source.study:
        from repro.study import load_study

        study = load_study(source.study)
    reading = ReadOptions(
        encoding=options.encoding,
        decimal=options.decimal_mark,
        pages=options.pages,
        cache_dir=options.cache,
        workers=options.workers,
        progress=progress,
        overlay_dir=overlay_dir,
    )
    progress("reading", 0, 0)
    document = read_source(source.path, reading)

    def check(document: Document) -> Audit:
        return check_document(document, Settings(options.allowance), study and study.table_kinds)

    progress("checking", 0, 0)
    if document.is_paged:
        from repro.proofread import proofread

        audit = proofread(document, check, reading)
    else:
        audit = check(document)
    if study:
        from repro.study import run_study

        progress("recomputing", 0, 0)
        audit.study, checks = run_study(study, audit, overrides, options.independent)
        add_checks(audit, checks)
    return audit
