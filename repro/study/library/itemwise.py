"""Offers a method written for single values to studies, whose steps may be lists."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from functools import wraps
from typing import Any

import numpy as np

from repro.study.method import Method


def itemwise_method(
    function: Callable[..., Any], gives: str | Mapping[str, str], units: Mapping[str, str | type]
) -> Method:
    """`function` applied item by item, with each argument's unit looked up by its name."""
    takes = {name: units[name] for name in inspect.signature(function).parameters}
    return Method(_itemwise(function), takes, gives)


def _itemwise(function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def over_items(*by_position: Any, **by_name: Any) -> Any:
        lengths = {len(value) for value in [*by_position, *by_name.values()] if np.ndim(value)}
        if not lengths:
            return function(*by_position, **by_name)
        if len(lengths) > 1 or 0 in lengths:
            raise ValueError("its lists must be of one length, and not empty")
        results = [
            function(
                *(_item(value, index) for value in by_position),
                **{name: _item(value, index) for name, value in by_name.items()},
            )
            for index in range(lengths.pop())
        ]
        if is_dataclass(results[0]):
            names = [field.name for field in fields(results[0])]
            return {name: np.array([getattr(one, name) for one in results]) for name in names}
        return np.array(results)

    return over_items


def _item(value: Any, index: int) -> Any:
    return float(value[index]) if np.ndim(value) else value
