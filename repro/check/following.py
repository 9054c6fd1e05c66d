"""One pass through the figures of a document, following each to where it came from."""

from dataclasses import dataclass, field

from repro.check.blame import Earlier, blame, fits_with, miscopied_operand, set_slip
from repro.check.diagnosis import WRONG_SIGN
from repro.check.figures import Figure, Role
from repro.check.links import Sources, right_value, source_of
from repro.check.lists import check_list_total
from repro.check.miscopies import find_dropped_signs, find_miscopy, find_swaps, miscopy, misstated
from repro.check.precision import is_longhand, rounds_to
from repro.check.readings import scaled
from repro.check.unwritten import reconstruct
from repro.model.check import Cause, Check, Link, Slip, Status
from repro.model.expression import Expression, evaluate, numbers_in, operation
from repro.model.location import Place
from repro.model.number import Number, format_value

BLAME_FIGURES = 250
"""How many figures back the right value of a failing working's operand is looked for."""

TEXT_RESULTS = 60


def follow(figures: list[Figure], checks: list[Check]) -> tuple[list[Link], list[Check]]:
    """The links, and a check of each copy. The failing `checks` are given their slips."""
    by_place = {figure.number.place: figure for figure in figures}
    slips = {check.slip.number.place: check.slip.corrected for check in checks if check.slip}
    follower = _Follower(figures, by_place, slips)
    for index, figure in enumerate(figures):
        follower.visit(index, figure)
    links, found = list(follower.links.values()), follower.checks
    find_dropped_signs(links, by_place)
    swaps = list(find_swaps(figures))
    swapped = {swap.slip.number.place for swap in swaps if swap.slip}
    kept = [check for check in found if not (check.result and check.result.place in swapped)]
    return links, kept + swaps


@dataclass(slots=True)
class _Follower:
    figures: list[Figure]
    by_place: dict[Place, Figure]
    slips: dict[Place, float]
    sources: Sources = field(default_factory=Sources)
    links: dict[Place, Link] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)
    text_results: list[Figure] = field(default_factory=list)

    def visit(self, index: int, figure: Figure) -> None:
        if figure.role is not Role.RESULT:
            self._find_origin(figure)
        elif figure.check and figure.check.status is Status.DISCREPANCY:
            self._blame(index, figure.check)
        if figure.role is Role.OPERAND:
            return
        self.sources.add(figure, right_value(figure, self.slips))
        if not figure.table and figure.role is not Role.PROSE:
            self.text_results.append(figure)

    def _find_origin(self, figure: Figure) -> None:
        place = figure.number.place
        link = source_of(figure, self.sources)
        if link:
            self.links[place] = link
            if figure.role is not Role.OPERAND or (figure.table and not figure.check):
                self.checks.append(self._copy_check(figure, link))
            return
        if place in self.slips or self._reconstruct(figure):
            return
        if found := find_miscopy(figure, self.sources.in_order):
            self.checks.append(found[0])
            if found[0].slip:
                self.links[place] = found[1]

    def _reconstruct(self, figure: Figure) -> bool:
        is_total = figure.role is Role.PROSE and "total" in figure.label.lower()
        if figure.role is not Role.STATED and not is_total:
            return False
        earlier = self.text_results[-TEXT_RESULTS:]
        check = reconstruct(figure, earlier)
        if check is None or check.status is not Status.OK:
            check = check_list_total(figure, earlier, self.slips) or check
        if check and check.slip:
            self.slips[figure.number.place] = check.slip.corrected
        if check:
            figure.role, figure.check = Role.RESULT, check
            self.checks.append(check)
        return check is not None

    def _copy_check(self, figure: Figure, link: Link) -> Check:
        formula: Expression = link.source
        if abs(link.factor) != 1:
            formula = scaled(formula, abs(link.factor))
        if link.factor < 0:
            formula = operation("neg", formula)
        right = self.slips.get(link.source.place)
        is_mended = right is not None and abs(abs(right) - abs(link.use.value)) < abs(
            abs(link.source.value) - abs(link.use.value)
        )
        how = "is the right value for" if is_mended else "repeats"
        return Check(
            "carry",
            Status.OK,
            figure.location,
            f"{link.use.text} {how} the {link.source.text} of {link.source.location}",
            printed=link.use.value,
            recomputed=evaluate(formula, {link.source.place: right} if is_mended and right else {}),
            result=link.use,
            formula=formula,
            label=figure.label,
            table=figure.table,
        )

    def _blame(self, index: int, check: Check) -> None:
        """A table's rules place their own slips, but a copy from the text may overrule them."""
        if check.slip is None and self._rests_on_a_miscopy(check):
            return
        is_open = check.slip is None or check.slip.number is check.result
        found = None
        if is_open:
            found = miscopied_operand(check, self._earlier(index, check)) or self._flipped(check)
        if found and self._may_be_miscopied(found[0].number.place):
            slip, origin = found
            if check.slip:
                del self.slips[check.slip.number.place]
                self._move_to_cell(check, slip, origin)
            else:
                set_slip(check, slip)
            self._link_miscopy(slip, origin)
        elif check.slip is None and not self._adds_a_column(check):
            recent = self.text_results[-TEXT_RESULTS:]
            blame(check, self.links, [figure.check for figure in recent if figure.check])
        self._move_to_definition(check)
        if check.slip:
            self.slips[check.slip.number.place] = check.slip.corrected

    def _rests_on_a_miscopy(self, check: Check) -> bool:
        """A working that holds with the right value of a symbol whose definition is a finding."""
        for number in numbers_in(check.formula) if check.formula else []:
            right = self.slips.get(number.place)
            is_above = number.location.line < check.location.line
            if right is not None and is_above and fits_with(check, number, right):
                _excuse(check, Slip(number, right))
                return True
        return False

    def _move_to_definition(self, check: Check) -> None:
        """A slip in a symbol's value belongs where that is given, and not at its uses."""
        slip = check.slip
        given = self.by_place.get(slip.number.place) if slip else None
        is_above = given and given.location.line < check.location.line
        if not (slip and given and is_above and given.role is Role.STATED):
            return
        number, right = slip.number, format_value(slip.corrected, 12)
        message = f"{given.label} is given as {number.text}, but {check.location} uses {right}"
        self._replace_checks_of(slip, misstated(given, slip, f"{message}: {slip.diagnosis}"))
        _excuse(check, slip)

    def _replace_checks_of(self, slip: Slip, finding: Check) -> None:
        place = slip.number.place
        self.checks = [c for c in self.checks if not (c.result and c.result.place == place)]
        self.checks.append(finding)
        self.slips[place] = slip.corrected

    def _link_miscopy(self, slip: Slip, origin: Figure) -> None:
        source: Number | None = origin.number
        if origin.role is Role.OPERAND:
            link = self.links.get(origin.number.place)
            source = link.source if link else None
        if source:
            sign = -1 if slip.corrected * source.value < 0 else 1
            self.links[slip.number.place] = Link(source, slip.number, sign)

    def _may_be_miscopied(self, place: Place) -> bool:
        """A cell that its own rule confirms was computed, and not copied."""
        figure = self.by_place.get(place)
        return figure is not None and figure.role is not Role.RESULT

    def _adds_a_column(self, check: Check) -> bool:
        """A sum that lists only some cells of a column, and whose result is the total of all."""
        if check.formula is None or check.result is None or not is_longhand(check.formula):
            return False
        links = [self.links.get(number.place) for number in numbers_in(check.formula)]
        cells = [self.by_place[link.source.place] for link in links if link]
        for table, column in {(cell.table, cell.column) for cell in cells if cell.column}:
            numbers = [f.number for f in self.figures if (f.table, f.column) == (table, column)]
            if len(cells) > 1 and rounds_to(sum(number.value for number in numbers), check.result):
                check.cause = Cause.COPY
                check.message += (
                    f": the result is the total of the column at {numbers[0].location},"
                    " and the working omits or miscopies some of its terms"
                )
                return True
        return False

    def _earlier(self, index: int, check: Check) -> list[Earlier]:
        recent = self.figures[max(0, index - BLAME_FIGURES) : index]
        return [
            Earlier(value, figure)
            for figure in recent
            if not (check.table and figure.table)
            for value in (figure.number.value, self.slips.get(figure.number.place))
            if value and not (figure.role is Role.OPERAND and figure.number.place in self.slips)
        ]

    def _flipped(self, check: Check) -> tuple[Slip, Figure] | None:
        """An operand whose sign is not that of its source, and with whose it would hold."""
        if check.formula is None or check.result is None:
            return None
        for number in numbers_in(check.formula):
            link = self.links.get(number.place)
            if link and link.factor == -1 and fits_with(check, number, -number.value):
                slip = Slip(number, -number.value, f"{WRONG_SIGN}; see {link.source.location}")
                return slip, self.by_place[link.source.place]
        return None

    def _move_to_cell(self, check: Check, slip: Slip, origin: Figure) -> None:
        """The result was worked with the right value, so the finding is the miscopied cell's."""
        place = slip.number.place
        how = slip.diagnosis.partition(";")[0]
        finding = miscopy(self.by_place[place], origin, slip.corrected, how, Status.DISCREPANCY)
        finding.cause = Cause.COPY
        finding.message += f"; {check.location} uses the right value"
        self._replace_checks_of(slip, finding)
        _excuse(check, slip)


def _excuse(check: Check, slip: Slip) -> None:
    """The result is right: the fault is that of a number printed elsewhere."""
    assert check.formula is not None
    check.status, check.slip, check.cause, check.bounds = Status.OK, None, None, None
    check.recomputed = evaluate(check.formula, {slip.number.place: slip.corrected})
    check.message = f"holds once the {slip.number.text} of {slip.number.location} is corrected"
