"""What is wrong with a figure's layout: text on text, text off the edge, or empty axes."""

from itertools import combinations

from matplotlib.text import Text

from repro.report.figures.render import drawn

TOUCHING = 3  # pixels: a text's box is a little larger than its ink


def faults_of(spec):
    with drawn(spec) as figure:
        texts = [(text.get_text(), Text.get_window_extent(text)) for text in _texts(figure)]
        page = figure.bbox.padded(TOUCHING)
        faults = [
            f"{text!r} is cut off"
            for text, box in texts
            if not (page.contains(*box.p0) and page.contains(*box.p1))
        ]
        faults += [
            f"{one!r} overlaps {other!r}"
            for (one, a), (other, b) in combinations(texts, 2)
            if a.padded(-TOUCHING).overlaps(b.padded(-TOUCHING))
        ]
        return faults + [
            "empty axes" for axes in figure.axes if axes.axison and not axes.has_data()
        ]


def _texts(figure):
    texts = [*figure.texts, *(text for legend in figure.legends for text in legend.get_texts())]
    for axes in figure.axes:
        texts += [*axes.texts, axes.title, axes._left_title]
        for axis in (axes.xaxis, axes.yaxis) if axes.axison else ():
            low, high = sorted(axis.get_view_interval())
            ticks = axis.get_major_ticks(len(axis.get_majorticklocs()))
            texts += [axis.label, *(t.label1 for t in ticks if low <= t.get_loc() <= high)]
    return [text for text in texts if text.get_visible() and text.get_text().strip()]
