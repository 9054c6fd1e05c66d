"""The figures: a study's own, then those that any document has."""

import re
from dataclasses import dataclass
from pathlib import Path

from repro.model.audit import Audit
from repro.model.study import FigureSpec


@dataclass(frozen=True, slots=True)
class DrawnFigure:
    spec: FigureSpec
    svg: Path
    png: Path


def figure_specs(audit: Audit) -> list[FigureSpec]:
    return list(audit.study.figures) if audit.study else []


def draw_figures(audit: Audit, folder: Path) -> list[DrawnFigure]:
    """Write each figure into `folder` as SVG and PNG."""
    from repro.report.figures.render import save_figure

    folder.mkdir(parents=True, exist_ok=True)
    figures = []
    for spec in figure_specs(audit):
        stem = re.sub(r"[^a-z0-9]+", "-", spec.name.lower()).strip("-")
        figure = DrawnFigure(spec, folder / f"{stem}.svg", folder / f"{stem}.png")
        save_figure(spec, figure.svg, figure.png)
        figures.append(figure)
    return figures
