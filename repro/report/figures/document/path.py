"""The path of one slip, from where it was made to the results that it reaches."""

from dataclasses import dataclass

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from repro.model.audit import Audit
from repro.model.check import Effect, Slip
from repro.model.expression import numbers_in
from repro.model.location import Place
from repro.model.study import FigureSpec
from repro.report import wording
from repro.report.entries import VISIBLE_CHANGE, Finding, relative_change
from repro.report.figures import style
from repro.report.figures.registry import drawing

MAX_STAGES = 9
LEAST_TELLING = 3
"""A slip with a path of this many figures is preferred to a weightier one with fewer."""
STAGE_HEIGHT = 0.42


@dataclass(frozen=True, slots=True)
class Stage:
    """`percent` is the change as a share of the larger of the two values."""

    where: str
    label: str
    printed: str
    corrected: str
    percent: float


def path_of_slip(audit: Audit, slips: list[Finding]) -> FigureSpec | None:
    traced = [(f, f.check.slip) for f in slips if f.check.slip and f.check.effects]
    if not traced:
        return None
    inputs = _inputs(audit)
    paths = [(finding, _longest_path(finding, slip, inputs)) for finding, slip in traced[:10]]
    finding, path = max(paths, key=lambda found: min(len(found[1]), LEAST_TELLING))
    caption = (
        f"Entry {finding.number}, {finding.where}, changes "
        f"{wording.counted(len(finding.check.effects), 'later figure')}. This is its longest path"
    )
    if len(path) > MAX_STAGES:
        caption += f", with {wording.counted(len(path) - MAX_STAGES, 'step')} left out"
        path = [path[round(n * (len(path) - 1) / (MAX_STAGES - 1))] for n in range(MAX_STAGES)]
    caption += (
        ". Only this slip is corrected, and each later figure is assumed to follow the "
        "author’s own working. No figure of the original stands behind this one."
    )
    data = {"stages": [_stage(effect) for effect in path]}
    return FigureSpec("path-of-a-slip", "path-of-a-slip", "The path of a slip", caption, data)


def _inputs(audit: Audit) -> dict[Place, list[Place]]:
    """For each result, the numbers that it is made from, and those that they repeat."""
    sources = {link.use.place: link.source.place for link in audit.links}
    inputs = {use: [source] for use, source in sources.items()}
    for check in audit.checks:
        if check.result and check.formula is not None:
            places = inputs.setdefault(check.result.place, [])
            for number in numbers_in(check.formula):
                places += [number.place, sources.get(number.place, number.place)]
    return inputs


def _longest_path(finding: Finding, slip: Slip, inputs: dict[Place, list[Place]]) -> list[Effect]:
    start = Effect(finding.check.id, slip.number, slip.corrected, finding.check.label)
    paths = {slip.number.place: [start]}
    for effect in sorted(finding.check.effects, key=lambda effect: effect.number.place):
        earlier = (paths[place] for place in inputs.get(effect.number.place, []) if place in paths)
        paths.setdefault(effect.number.place, [*max(earlier, key=len, default=[start]), effect])

    def interest(path: list[Effect]) -> tuple[bool, int]:
        return len(path) > 1 and relative_change(path[-1]) >= VISIBLE_CHANGE, len(path)

    return max(paths.values(), key=interest)


def _stage(effect: Effect) -> Stage:
    number = effect.number
    return Stage(
        str(number.location).capitalize(),
        style.shortened(wording.plain_text(effect.label), 36),
        style.shortened(wording.as_printed(number), 16),
        style.shortened(wording.written_like(effect.corrected, number), 16),
        100 * relative_change(effect),
    )


@drawing("path-of-a-slip")
def draw_path_of_slip(figure: Figure, *, stages: list[Stage]) -> None:
    figure.set_figheight(0.85 + STAGE_HEIGHT * len(stages))
    texts, axes = figure.subplots(1, 2, width_ratios=[5, 2])
    texts.set_axis_off()
    texts.set_xlim(0, 1)
    cell = {"ha": "right", "va": "center", "size": 9}
    texts.text(0.74, -0.75, "Printed", style="italic", **cell)
    texts.text(0.98, -0.75, "Corrected", style="italic", **cell)
    arrow = {"arrowstyle": "-|>", "shrinkA": 5, "shrinkB": 4, "mutation_scale": 8, **style.GUIDE}
    for row, stage in enumerate(stages):
        series = style.CORRECTED.points(marker="o", markersize=4.5)
        texts.plot(
            0.02,
            row,
            **(
                series
                if row
                else {
                    **series,
                    "color": style.FAULT,
                    "marker": "v",
                    "markerfacecolor": style.FAULT,
                    "markersize": 7,
                }
            ),
        )
        if row:
            texts.annotate("", (0.02, row), (0.02, row - 1), arrowprops=arrow)
        texts.text(0.06, row - (0.17 if stage.label else 0), stage.where, va="center", size=9)
        texts.text(0.06, row + 0.21, stage.label, va="center", size=style.SMALL, color=style.GREY)
        emphasis = {} if row else {"color": style.FAULT, "weight": "bold"}
        texts.text(0.74, row, stage.printed, **cell, **emphasis)
        texts.text(0.98, row, stage.corrected, **cell)
    percents = [stage.percent for stage in stages]
    bars = axes.barh(range(len(stages)), percents, 0.36, **style.CORRECTED.bars(linewidth=0))
    labels = [
        style.number_label(percent, 2) if percent >= 0.01 else "<0.01" for percent in percents
    ]
    axes.bar_label(bars, labels, padding=3, size=style.SMALL)
    axes.set_xlim(0, 1.25 * max(*percents, 0.01))
    axes.xaxis.set_major_locator(MaxNLocator(3))
    axes.set_yticks([])
    axes.set_xlabel("Difference (% of the larger)")
    for panel in (texts, axes):
        panel.set_ylim(len(stages) - 0.5, -1)
