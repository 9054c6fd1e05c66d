"""The graph of a study's steps: that every name exists, and what must come first."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from repro.study.definition import Series, Step, Study
from repro.study.formulas.calls import methods
from repro.study.formulas.functions import FUNCTIONS
from repro.study.formulas.grammar import Node
from repro.study.mistakes import Origin, unknown

LONGEST_CYCLE_SHOWN = 12


def arrange(study: Study) -> None:
    """Fill in the study's `order` and `model_steps`."""
    for origin, formula in _formulas(study):
        with origin.blamed():
            _check_names(formula, study)
    needs = {
        name: [*step.inputs, *(step.independent.texts("name") if step.independent else [])]
        for name, step in study.steps.items()
    }
    try:
        study.order = [study.steps[name] for name in TopologicalSorter(needs).static_order()]
    except CycleError as error:
        ring = error.args[1][:0:-1]
        start = ring.index(next(name for name in study.steps if name in ring))
        cycle = ring[start:] + ring[: start + 1]
        raise study.steps[cycle[0]].origin.error(
            f"it depends on itself: {' needs '.join(cycle[:LONGEST_CYCLE_SHOWN])}. "
            "Make one of these a given, such as the trial value that the author began with."
        ) from None
    for step in study.order:
        if step.formula and needs_model(step.formula, study):
            _check_model_step(step)
            study.model_steps.add(step.name)


def needs_model(formula: Node, study: Study) -> bool:
    """Whether the formula can be evaluated in the independent run alone."""
    calls = [methods()[name] for name in formula.texts("call") if name not in FUNCTIONS]
    return any(method.independent for method in calls) or any(
        name in study.model_steps for name in formula.texts("name")
    )


def series_in(data: object) -> Iterator[Series]:
    if isinstance(data, Series):
        yield data
    elif isinstance(data, dict | list):
        for item in data.values() if isinstance(data, dict) else data:
            yield from series_in(item)


def _formulas(study: Study) -> Iterator[tuple[Origin, Node]]:
    for step in study.steps.values():
        yield from ((step.origin, node) for node in (step.formula, step.independent) if node)
    for requirement in study.requirements:
        yield requirement.origin, requirement.holds
    for figure in study.figures:
        yield from ((figure.origin, series.formula) for series in series_in(figure.data))


def _check_names(formula: Node, study: Study) -> None:
    for name in formula.texts("name"):
        if name not in study.steps:
            advice = "Add a step of that name. A unit needs its number: '1 ft', '2 [lb/ft]'."
            raise unknown("name", name, study.steps, advice)
    for name in formula.texts("call"):
        if name not in FUNCTIONS and name not in methods():
            raise unknown("function", name, [*FUNCTIONS, *methods()], "The manual lists them all.")


def _check_model_step(step: Step) -> None:
    if step.at:
        raise step.origin.error(
            "a printed value cannot be checked against the independent model. "
            "Give the period's formula as 'is', and the model's as 'independent'."
        )
