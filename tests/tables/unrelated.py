"""Tables in which no figure was computed from another, and so none can be wrong."""

import math


def printed(value, digits):
    """To so many significant digits, without an exponent."""
    places = max(0, digits - 1 - math.floor(math.log10(abs(value) or 1)))
    return f"{value:,.{places}f}"


def independent(rng, rows, width):
    """Each column has its own size and its own number of places."""
    columns = []
    for _ in range(width):
        size, places = 10 ** rng.uniform(0.5, 5), rng.choice([0, 0, 1, 2, 3])
        least = rng.choice([0.05, 0.5, -1])
        columns.append([f"{size * rng.uniform(least, 1):,.{places}f}" for _ in range(rows)])
    return columns


def counts(rng, rows, width):
    """Small whole numbers, among which sums and products often hold by chance."""
    return [
        [str(rng.randint(1, rng.choice([5, 9, 30]))) for _ in range(rows)] for _ in range(width)
    ]


def readings(rng, rows, width):
    """Measurements that rise and fall together, as those of neighbouring gauges do."""
    noise, digits = rng.choice([0.01, 0.02, 0.05]), rng.choice([3, 4])
    values = [10 ** rng.uniform(1, 3)]
    for _ in range(rows - 1):
        values.append(values[-1] * rng.lognormvariate(0.02, rng.choice([0.03, 0.2])))
    columns = []
    for _ in range(width):
        factor = rng.choice([1, rng.uniform(0.5, 2)])
        values = [value * factor * rng.lognormvariate(0, noise) for value in values]
        columns.append([printed(value, digits) for value in values])
    return columns


def curves(rng, rows, width):
    """Smooth functions of the first column, which simple formulas fit over part of their range."""
    steps = [*range(1, rows + 1)]
    columns = [[str(5 * step) for step in steps]]
    for _ in range(width - 1):
        size, power = 10 ** rng.uniform(0, 2), rng.uniform(-1, 2.5)
        bend, shift = rng.uniform(-0.6, 0.6) / rows, rng.uniform(0.5, 8)
        values = [size * (step + shift) ** power * math.exp(bend * step) for step in steps]
        columns.append([printed(value, 3 + (size > 10)) for value in values])
    return columns


KINDS = [independent, counts, readings, curves]


def unrelated_table(kind, rng):
    """Its header and rows, with cells parted by tabs."""
    rows, width = rng.choice([3, 4, 6, 10, 16, 30]), rng.randint(2, 9)
    columns = kind(rng, rows, width)
    lines = ["\t".join(["Place", *(f"Gauge {chr(75 + index)}" for index in range(width))])]
    lines += [
        "\t".join([f"Site {chr(65 + at % 26) * 2}", *row])
        for at, row in enumerate(zip(*columns, strict=True))
    ]
    return "\n".join(lines) + "\n"
