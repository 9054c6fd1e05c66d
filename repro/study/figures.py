"""A study's figures, with their data computed."""

from typing import Any

import numpy as np

from repro.model.study import FigureSpec
from repro.study.definition import Figure, Series
from repro.study.formulas.units import Array
from repro.study.runs import Runs
from repro.study.traces import plain


def figure_spec(figure: Figure, runs: Runs) -> FigureSpec:
    with figure.origin.blamed():
        data = _computed(figure.data, runs)
    return FigureSpec(figure.name, figure.kind, figure.title, figure.caption, data)


def _computed(data: Any, runs: Runs) -> Any:
    if isinstance(data, dict):
        return {key: _computed(item, runs) for key, item in data.items()}
    if isinstance(data, list):
        return [_computed(item, runs) for item in data]
    if not isinstance(data, Series):
        return data
    ways = {
        run: None if value is None else _listed(data.unit.measure(value))
        for run, value in runs.three_ways(data.formula)._asdict().items()
    }
    return ways[data.only] if data.only else ways


def _listed(values: Array) -> Any:
    return [_listed(item) for item in values] if np.ndim(values) else plain(float(values))
