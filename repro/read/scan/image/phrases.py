"""Take an upright leaf apart into rules, leaders and phrases that can be read one by one.

Lengths are in type sizes.
"""

from dataclasses import dataclass, field

import cv2
import numpy as np

from repro.model.location import Box
from repro.read.scan.image import dots
from repro.read.scan.image.paper import Array, Pieces, ink_of
from repro.read.scan.image.rules import lift_rules, remnants
from repro.read.scan.sheet import is_level

SHORTEST_GLYPH = 0.43
TALLEST_GLYPH = 3.2
LINE_REACH = 4.5  # from a glyph to the next of its line
MARK_REACH = 3.0  # from the end of a line to a sign that belongs to it
PHRASE_GAP = 1.6
POINT_REACH = 0.75  # from a point to its digit
LEAST_OVERLAP = 0.5  # of a glyph's height with its line
LONGEST_PHRASE = 70


@dataclass(slots=True)
class Phrase:
    """Pieces of one line, left to right. `top` and `bottom` bound its ordinary glyphs."""

    members: Array
    top: float
    bottom: float
    size: float


@dataclass(slots=True)
class Leaf:
    """`image` has no rules, leaders or blots any more."""

    image: Array
    pieces: Pieces
    size: float
    rules: list[Box]
    leaders: list[Box]
    phrases: list[Phrase] = field(default_factory=list)

    def crop(self, members: Array, top: float, bottom: float, margin: float = 0.2) -> Array:
        """The pieces on clean paper, with nothing of their neighbours.

        It starts half a type size before the first piece.
        """
        left, ink_top, right, ink_bottom = self.pieces.box(members)
        top, bottom = min(top, ink_top), max(bottom, ink_bottom)
        above, beside = round(margin * (bottom - top)), round(self.size / 2)
        window = np.s_[max(0, int(top)) : int(bottom) + 1, max(0, left - 1) : right + 1]
        labels, crop = self.pieces.labels[window], self.image[window].copy()
        is_foreign = np.ones(len(self.pieces.area) + 1, np.uint8)
        is_foreign[0] = is_foreign[members + 1] = 0
        foreign = cv2.dilate(is_foreign[labels], np.ones((3, 3), np.uint8))
        crop[(foreign > 0) & ((labels == 0) | (is_foreign[labels] > 0))] = 255
        is_inked = ((labels > 0) & (is_foreign[labels] == 0)).any(axis=0)
        crop[:, np.convolve(is_inked, np.ones(5))[2:-2] == 0] = 255  # the ghost of a rule
        return np.pad(crop, ((above, above), (beside - 1, beside - 1)), constant_values=255)


@dataclass(slots=True)
class _Line:
    members: list[int]
    top: float
    bottom: float
    right: float


def take_apart(image: Array, size: float) -> Leaf:
    """`image` is whitened, upright and level. It is cleaned in place."""
    rules = lift_rules(image, size)
    pieces = Pieces.of(ink_of(image)).mended(size)
    is_scrap = remnants(pieces, rules, size)
    rules += [pieces.box(i) for i in np.flatnonzero(is_scrap & (pieces.height > 0.8 * size))]
    is_blot = (pieces.height > TALLEST_GLYPH * size) | (
        (pieces.area > 0.7 * pieces.width * pieces.height) & (pieces.area > 1.2 * size**2)
    )
    free = ~is_scrap & ~is_blot & (pieces.area > (0.07 * size) ** 2)
    is_glyph = free & (pieces.height >= SHORTEST_GLYPH * size)
    type_ink = np.concatenate([[False], is_glyph])[pieces.labels]

    leaders: list[Box] = []
    for find, found in (
        (dots.typed_upright_rules, rules),
        (dots.typed_level_rules, rules),
        (dots.leaders, leaders),
    ):
        for run in find(pieces, free, type_ink, size):
            found.append(pieces.box(run))
            free[run] = False
    for i in np.flatnonzero(free & dots.is_dash(pieces, size)):
        if _is_bar(pieces.box(i), type_ink, size):
            rules.append(pieces.box(i))
            free[i] = False

    leaf = Leaf(image, pieces, size, rules, leaders)
    lines = _lines(pieces, np.flatnonzero(is_glyph), size)
    _add_marks(lines, pieces, np.flatnonzero(free & ~is_glyph), size)
    walls = np.array([*(rule for rule in rules if not is_level(rule)), *leaders]).reshape(-1, 4)
    leaf.phrases = [phrase for line in lines for phrase in _phrases(line, leaf, walls)]
    return leaf


def _is_bar(box: tuple[int, int, int, int], type_ink: Array, size: float) -> bool:
    """Whether a dash is too long for a sign, or has type close over and under it."""
    left, top, right, bottom = box
    reach, inset = int(0.42 * size), (right - left) // 4
    strip = type_ink[:, left + inset : right - inset]
    is_between = strip[max(0, top - reach) : top].any() and strip[bottom : bottom + reach].any()
    return bool(right - left > 2.2 * size or (is_between and right - left > 0.55 * size))


def _lines(pieces: Pieces, glyphs: Array, size: float) -> list[_Line]:
    """Follow each line from left to right, so that it may bend as a bound page does."""
    lines: list[_Line] = []
    open_lines: list[_Line] = []
    glyphs = glyphs[np.argsort(pieces.left[glyphs], kind="stable")]
    boxes = np.column_stack([glyphs, pieces.left[glyphs], pieces.top[glyphs]])
    boxes = np.column_stack([boxes, pieces.right[glyphs], pieces.bottom[glyphs]])
    for n, (glyph, left, top, right, bottom) in enumerate(boxes.tolist()):
        if n % 32 == 0:
            open_lines = [line for line in open_lines if left - line.right < LINE_REACH * size]
        best, best_fit = None, 0.0
        for line in open_lines:
            if line.top < bottom and top < line.bottom and left - line.right < LINE_REACH * size:
                overlap = min(bottom, line.bottom) - max(top, line.top)
                share = overlap / min(bottom - top, line.bottom - line.top)
                fit = share + overlap / size - 0.1 * (left - line.right) / size
                if share >= LEAST_OVERLAP and fit > best_fit:
                    best, best_fit = line, fit
        if best is None:
            lines.append(_Line([glyph], top, bottom, right))
            open_lines.append(lines[-1])
            continue
        best.members.append(glyph)
        best.right = max(best.right, right)
        pull = max(0.25, 1 / len(best.members)) if bottom - top < 1.5 * size else 0.05
        best.top += pull * (top - best.top)
        best.bottom += pull * (bottom - best.bottom)
    return lines


def _add_marks(lines: list[_Line], pieces: Pieces, marks: Array, size: float) -> None:
    """Give each point, comma, sign and broken stroke to the line of the nearest glyph."""
    x, y = pieces.centre[marks], pieces.middle[marks]
    nearest, owner = np.full(len(marks), np.inf), np.full(len(marks), -1)
    for n, line in enumerate(lines):
        left, top, right, bottom = pieces.box(line.members)
        near = (x > left - MARK_REACH * size) & (x < right + MARK_REACH * size)
        near &= (y > top - size / 2) & (y < bottom + size / 2)
        if not near.any():
            continue
        members = np.array(line.members)
        centres = pieces.left[members] + pieces.width[members] / 2
        bottoms = pieces.top[members] + pieces.height[members]
        around = np.argsort(np.abs(x[near, None] - centres), axis=1)[:, :5]
        base = np.median(bottoms[around], axis=1)
        height = np.percentile(pieces.height[members], 85)
        rise = (base - y[near]) / max(height, 0.7 * size)
        beyond = np.maximum(0, np.maximum(left - x[near], x[near] - right)) / size
        distance = np.full(len(marks), np.inf)
        distance[near] = np.where(
            (rise > -0.3) & (rise < 1.15), abs(rise - 0.4) + beyond / 4, np.inf
        )
        owner[distance < nearest] = n
        nearest = np.minimum(nearest, distance)
    for mark, n in zip(marks.tolist(), owner.tolist(), strict=True):
        if n >= 0:
            lines[n].members.append(mark)


def _phrases(line: _Line, leaf: Leaf, walls: Array) -> list[Phrase]:
    """Cut a line at wide gaps, upright rules and leaders."""
    pieces, size = leaf.pieces, leaf.size
    members = _without_dirt(np.array(line.members), pieces, size)
    left, width = pieces.left[members], pieces.width[members]
    top, height = pieces.top[members], pieces.height[members]
    is_glyph = height >= SHORTEST_GLYPH * size
    line_size = max(float(np.percentile(height[is_glyph], 85)), 0.6 * size)
    gaps = left[1:] - np.maximum.accumulate(left + width)[:-1]
    cuts = gaps > PHRASE_GAP * line_size
    middle = float(np.median((top + height / 2)[is_glyph]))
    crossing = walls[(walls[:, 1] < middle + size) & (walls[:, 3] > middle - size / 2)]
    sides = np.searchsorted(np.sort(crossing[:, 0] + crossing[:, 2]) / 2, left + width / 2)
    cuts |= np.diff(sides) != 0
    for start in np.arange(left[0], left[-1], LONGEST_PHRASE * size)[1:]:
        near = np.abs(left[1:] - start) < 5 * size
        cuts[np.argmax(gaps * near)] = True
    phrases = []
    for part in np.split(np.arange(len(members)), np.flatnonzero(cuts) + 1):
        glyphs = part[is_glyph[part]]
        if len(glyphs):
            base = float(np.median((top + height)[glyphs]))
            phrases.append(Phrase(members[part], base - line_size, base, line_size))
        elif width[part].max() > 0.45 * size or (height[part] > 0.25 * size).sum() > 1:
            band = middle - line_size / 2, middle + line_size / 2
            phrases.append(Phrase(members[part], *band, line_size))
    return phrases


def _without_dirt(members: Array, pieces: Pieces, size: float) -> Array:
    """The members from left to right, less the specks that stand apart from all the others."""
    members = members[np.argsort(pieces.left[members], kind="stable")]
    left, width, height = pieces.left[members], pieces.width[members], pieces.height[members]
    gaps = left[1:] - np.maximum.accumulate(left + width)[:-1]
    room = np.minimum(np.append(np.inf, gaps), np.append(gaps, np.inf))
    extent = np.maximum(width, height)
    is_dirt = (extent < 0.25 * size) & (room > POINT_REACH * size)
    is_dirt |= (extent < 0.11 * size) & (room > 0.08 * size)
    return np.asarray(members[~is_dirt])
