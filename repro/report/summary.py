"""What the first page says: whether the conclusions stand, and which slips matter."""

from collections import Counter
from dataclasses import dataclass

from repro.model.audit import Audit
from repro.model.check import Cause, Status
from repro.model.study import Verdict
from repro.report.coverage import Coverage
from repro.report.entries import Finding
from repro.report.wording import counted, listed

LEADING_SLIPS = 5
NAMED_VERDICTS = 2


@dataclass(frozen=True, slots=True)
class Summary:
    """`tone` is stands, falls or open. `leading` are the discrepancies of most consequence."""

    title: str
    citation: str
    tone: str
    headline: str
    conclusions: list[str]
    slips: str
    leading: list[Finding]
    coverage: Coverage


def summarise(audit: Audit, findings: list[Finding]) -> Summary:
    study, coverage = audit.study, Coverage.of(audit)
    if study and any(verdict.corrected is not None for verdict in _authors(study.verdicts)):
        tone, headline, conclusions = _judged_by_verdicts(study.verdicts)
    else:
        tone, headline, conclusions = _judged_by_arithmetic(audit, coverage)
    return Summary(
        study.title if study else audit.document.name,
        study.citation if study else "",
        tone,
        headline,
        conclusions,
        _slips(findings),
        [finding for finding in findings[:LEADING_SLIPS] if finding.group == "discrepancy"],
        coverage,
    )


def fails_somehow(verdict: Verdict) -> bool:
    return False in (verdict.printed, verdict.corrected, verdict.independent)


def worst_first(verdicts: list[Verdict]) -> list[Verdict]:
    """Those that fail once corrected come first, each by how far it is from its limit."""

    def gravity(verdict: Verdict) -> tuple[bool, float]:
        value, limit = abs(verdict.values[1] or 0), abs(verdict.limit or 0)
        return verdict.corrected is False, abs(value - limit) / (max(value, limit) or 1)

    return sorted(verdicts, key=gravity, reverse=True)


def _authors(verdicts: list[Verdict]) -> list[Verdict]:
    return [verdict for verdict in verdicts if not verdict.addition]


def _agreeing(count: int, singular: str, plural: str) -> str:
    return f"{count:,} {singular if count == 1 else plural}"


def _failing(count: int) -> str:
    return _agreeing(count, "fails", "fail") if count else "none fails"


def _named(verdicts: list[Verdict]) -> str:
    names = [verdict.name for verdict in worst_first(verdicts)]
    if len(names) > NAMED_VERDICTS:
        names[NAMED_VERDICTS:] = [f"and {len(names) - NAMED_VERDICTS} more"]
    return "; ".join(names)


def _judged_by_verdicts(verdicts: list[Verdict]) -> tuple[str, str, list[str]]:
    judged = [verdict for verdict in _authors(verdicts) if verdict.corrected is not None]
    failing = [verdict for verdict in judged if not verdict.corrected]
    overturned = [verdict for verdict in failing if verdict.printed]
    standing = [verdict for verdict in failing if not verdict.printed]
    rescued = [verdict for verdict in judged if verdict.corrected and verdict.printed is False]
    disputed = [verdict for verdict in judged if verdict.corrected and verdict.independent is False]
    added = [verdict for verdict in verdicts if verdict.addition and verdict.corrected is False]
    text = [
        f"Of the author’s {counted(len(judged), 'pass-or-fail judgement')}, "
        f"{_agreeing(len(judged) - len(failing), 'passes', 'pass')} with every slip corrected."
    ]
    for group, singular, plural, rest in [
        (overturned, "passes", "pass", "as printed but not once corrected"),
        (standing, "fails", "fail", "with or without the corrections"),
        (rescued, "fails", "fail", "as printed but not once corrected"),
        (disputed, "more fails", "more fail", "in an independent model"),
        (added, "check", "checks", "that the author never made would fail"),
    ]:
        if group:
            text.append(f"{_agreeing(len(group), singular, plural)} {rest} ({_named(group)}).")
    if unjudged := len(_authors(verdicts)) - len(judged):
        text.append(f"{unjudged:,} more could not be rerun.")
    if failing:
        return "falls", "Not all of the design’s conclusions stand.", text
    if disputed or added:
        return "open", "The design’s conclusions stand on its own methods only.", text
    if unjudged:
        return "open", "The conclusions that could be rerun stand.", text
    return "stands", "The design’s conclusions stand.", text


def _judged_by_arithmetic(audit: Audit, coverage: Coverage) -> tuple[str, str, list[str]]:
    limits = [check for check in audit.checks if check.kind == "limit"]
    failed = sum(check.status is Status.DISCREPANCY for check in limits)
    undismissed = (check for check in limits if check.id not in audit.review.found_as)
    failed_corrected = sum(check.holds_corrected is False for check in undismissed)
    why = ", and the study judges none" if audit.study else ": that takes a study of its steps"
    text = [f"Arithmetic alone cannot say whether the design’s conclusions stand{why}."]
    if limits:
        compared = f"Of {counted(len(limits), 'comparison')} with a stated limit"
        outcome = f"{_failing(failed)} as printed and {_failing(failed_corrected)} once corrected"
        text.insert(0, f"{compared}, {outcome}.")
    if slips := coverage.statuses[Status.DISCREPANCY]:
        return "falls", f"The arithmetic does not hold in {counted(slips, 'place')}.", text
    if coverage.statuses[Status.DOUBTFUL]:
        return "open", "No slip is certain, but some figures are in doubt.", text
    if coverage.statuses[Status.OK]:
        return "stands", "The arithmetic that could be checked holds.", text
    return "open", "Nothing in this document could be checked.", text


def _slips(findings: list[Finding]) -> str:
    checks = [finding.check for finding in findings if finding.group == "discrepancy"]
    causes = Counter(check.cause for check in checks if check.kind != "limit")
    untraced = causes.total() - causes[Cause.CALCULATION] - causes[Cause.COPY]
    kinds = [
        (causes[Cause.CALCULATION], "was", "were", "carried into later work"),
        (causes[Cause.COPY], "is a slip", "are slips", "of copying only"),
        (untraced, "was", "were", "not traced further"),
        (len(checks) - causes.total(), "is a limit", "are limits", "not met"),
    ]
    parts = [f"{_agreeing(n, one, many)} {rest}" for n, one, many, rest in kinds if n]
    if not parts:
        return "No discrepancy was found."
    total = counted(len(checks), "discrepancy", "discrepancies")
    if len(parts) == 1:
        return f"{total}, which {parts[0].partition(' ')[2]}."
    return f"{total}: {listed(parts)}."
