"""The commands. Each imports what it needs when it is run, which keeps `--help` quick."""

from pathlib import Path
from typing import Annotated

import typer

from repro.cli import parameters as use
from repro.cli.console import ProgressLine, show
from repro.model.settings import Progress
from repro.options import choose_options, no_progress
from repro.version import VERSION

DEFAULT_OUT = Path("out")

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def show_version(wanted: bool) -> None:
    if wanted:
        show([f"repro {VERSION}"])
        raise typer.Exit


@app.callback(epilog="To begin, try `repro studies`, then `repro audit NAME`.")
def repro(
    version: Annotated[
        bool, typer.Option("--version", callback=show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Audit old engineering calculations: datasets, recomputation and errata from a thesis."""


@app.command()
def audit(
    sources: use.Sources,
    out: use.Out = DEFAULT_OUT,
    only: use.Only = None,
    study: use.Study = None,
    review: use.Review = None,
    allowance: use.Allowance = "2%",
    independent: use.Independent = True,
    pages: use.Pages = None,
    encoding: use.Encoding = None,
    decimal: use.Decimal = None,
    overlay: use.Overlay = False,
    cache: use.Cache = None,
    no_cache: use.NoCache = False,
    workers: use.Workers = None,
    scheduler: use.Scheduler = None,
    force: use.Force = False,
    strict: use.Strict = False,
    everything: use.Everything = False,
    json: use.Json = False,
    quiet: use.Quiet = False,
) -> None:
    """Read, extract, validate, check, recompute, draw and report."""
    from repro.batch import audit_collection
    from repro.cli import outcomes as report

    options = choose_options(
        only=only,
        review=review,
        allowance=allowance,
        independent=independent,
        pages=pages,
        encoding=encoding,
        decimal=decimal,
        overlay=overlay,
        cache=not no_cache and (cache or True),
        workers=workers,
    )
    outcomes = audit_collection(
        sources,
        out,
        options,
        study=study,
        force=force,
        scheduler=scheduler,
        index=len(sources) > 1,
        progress=progress(quiet),
        on_outcome=report.tell_trouble,
    )
    discrepancies = report.show_audits(outcomes, out, json, everything)
    raise typer.Exit(report.exit_status(outcomes) or int(strict and discrepancies > 0))


def progress(quiet: bool) -> Progress:
    return no_progress if quiet else ProgressLine()
