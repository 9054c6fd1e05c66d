"""The tokens of a whole text, with each doubt that needs its neighbours settled.

A line end may or may not end a statement, a dash may be a bullet, a word may be a count's unit.
"""

import re
from dataclasses import replace

from repro.extract.maths.stacked import tokenize_lines
from repro.extract.maths.tokens import ENDS_OPERAND, INFIX, STARTS_OPERAND, Kind, Token, signed
from repro.model.document import Line

MOST_UNIT_WORDS = 3
LONGEST_ASIDE = 16

_BULLET = re.compile(r" {0,3}(?:[-*+]|\(?\d{1,2}\)|\d{1,2}\.) (?=\S)")
_OPEN_ENDED = re.compile(r"[-+×x*/÷=] *$|[-+×x*/÷] *[\d.,]+\)? *$")
_JOINS = INFIX | {Kind.EQUALS, Kind.OR, Kind.COMPARE}
_SPELLED = {"plus", "minus", "times", "multiplied by", "divided by", "equals"}
_NOT_UNITS = re.compile(r"and|but|for|if|when|where|then|so|which|hence|thus|with|therefore|is|say")


def block_tokens(lines: list[Line]) -> list[Token]:
    """The tokens of consecutive lines, with a gap at each line end."""
    tokens: list[Token] = []
    previous = ""
    for line, row in zip(lines, tokenize_lines(lines), strict=True):
        bullet = _BULLET.match(line.text)
        if bullet and not _OPEN_ENDED.search(previous[-40:]):
            row = [token for token in row if token.location.column >= bullet.end()]
            tokens.append(Token(Kind.STOP, "•", line.at()))
        tokens += [*row, Token(Kind.GAP, "\n", line.at(len(line.text)))]
        previous = line.text
    return tokens


def settle(tokens: list[Token]) -> list[Token]:
    """No gap is left, signs belong to their numbers, and the words for counts are gone."""
    return _fold_signs(_drop_unit_words(_demote_words(_close_gaps(_drop_asides(tokens)))))


def _drop_asides(tokens: list[Token]) -> list[Token]:
    """`a × b (page 12) = c`: words in brackets do not part a working from its result."""
    kept: list[Token] = []
    for token in tokens:
        if token.kind is Kind.EQUALS:
            end = len(kept)
            while end and kept[end - 1].kind is Kind.GAP:
                end -= 1
            del kept[_aside_start(kept, end) : end]
        kept.append(token)
    return kept


def _aside_start(tokens: list[Token], end: int) -> int:
    if not end or tokens[end - 1].text != ")":
        return end
    for start in range(end - 2, max(0, end - LONGEST_ASIDE), -1):
        if tokens[start].text == "(":
            has_words = any(token.kind is Kind.WORD for token in tokens[start:end])
            follows = tokens[start - 1].kind in ENDS_OPERAND | {Kind.GAP}
            return start if has_words and follows else end
        if tokens[start].kind in (Kind.CLOSE, Kind.EQUALS):
            break
    return end


def _close_gaps(tokens: list[Token]) -> list[Token]:
    closed: list[Token] = []
    gaps: list[Token] = []
    braces = 0
    for token in tokens:
        if token.kind is Kind.GAP:
            gaps.append(token)
            continue
        if gaps and closed and not _continues(closed[-1], gaps, token, braces):
            closed.append(replace(gaps[0], kind=Kind.STOP, text=""))
        braces = 0 if token.kind is Kind.EQUALS else max(0, braces + _braces(token))
        closed.append(token)
        gaps = []
    return closed


def _braces(token: Token) -> int:
    return (token.text == "{") - (token.text == "}")


def _continues(before: Token, gaps: list[Token], after: Token, open_braces: int) -> bool:
    if any(gap.text == "¶" for gap in gaps):
        return Kind.EQUALS in (before.kind, after.kind) or after.kind is Kind.OR
    if after.kind in (Kind.PLUS, Kind.MINUS) and gaps[-1].text == "\t":
        return before.kind in _JOINS
    if before.kind is Kind.WORD or after.kind is Kind.WORD or open_braces:
        return True
    starts_display = after.kind is Kind.MINUS and len(gaps) > 2 and gaps[1].text == "\n"
    if after.kind in _JOINS or after.kind in (Kind.CLOSE, Kind.PERCENT):
        return not starts_display
    return before.kind in _JOINS or before.kind in (Kind.OPEN, Kind.FUNCTION, Kind.ROOT)


def _demote_words(tokens: list[Token]) -> list[Token]:
    """`plus`, `times` and `or` are operators only between figures."""
    kept: list[Token] = []
    for index, token in enumerate(tokens):
        if token.kind is Kind.OR or token.text in _SPELLED:
            if token.kind is Kind.OR and kept and kept[-1].text == ",":
                kept.pop()
            after = tokens[index + 1].kind if index + 1 < len(tokens) else Kind.STOP
            follows_figure = bool(kept) and kept[-1].kind in ENDS_OPERAND
            if not (follows_figure and after in STARTS_OPERAND - {Kind.SYMBOL}):
                token = replace(token, kind=Kind.WORD)
        kept.append(token)
    return kept


def _drop_unit_words(tokens: list[Token]) -> list[Token]:
    """`10 men × 3 days = 30` is a product: a few words between a number and an operator."""
    kept: list[Token] = []
    for index, token in enumerate(tokens):
        following = tokens[index + 1].kind if index + 1 < len(tokens) else Kind.STOP
        if token.text == "x" and kept and kept[-1].kind is Kind.WORD and following is Kind.NUMBER:
            token = replace(token, kind=Kind.TIMES)
        if following is Kind.NUMBER and _multiplies(kept, token, tokens[index + 1]):
            token = replace(token, kind=Kind.TIMES)
        if token.kind in (Kind.TIMES, Kind.PLUS, Kind.DIVIDE, Kind.EQUALS):
            count = _unit_words(kept)
            in_working = len(kept) > count + 1 and kept[-count - 2].kind in INFIX - {Kind.MINUS}
            if count and (token.kind is not Kind.EQUALS or in_working):
                del kept[-count:]
        kept.append(token)
    return kept


def _multiplies(before: list[Token], word: Token, after: Token) -> bool:
    """`5% of 200` and `75 bbls. at $2.20`."""
    if word.text not in ("of", "at", "@") or not before or after.number is None:
        return False
    if word.text == "of":
        return before[-1].number is not None and before[-1].number.unit == "%"
    is_price = after.number.unit.startswith(("$", "ct"))
    return is_price and (before[-1].kind is Kind.NUMBER or _unit_words(before) > 0)


def _unit_words(tokens: list[Token]) -> int:
    for count, token in enumerate(tokens[: -MOST_UNIT_WORDS - 2 : -1]):
        if token.kind is Kind.NUMBER:
            return count
        if token.kind is not Kind.WORD or not (token.text.islower() or "." in token.text):
            break
        if _NOT_UNITS.fullmatch(token.text):
            break
    return 0


def _fold_signs(tokens: list[Token]) -> list[Token]:
    folded: list[Token] = []
    for index, token in enumerate(tokens):
        is_raised = index + 1 < len(tokens) and tokens[index + 1].kind is Kind.CARET
        if token.number and not is_raised and _ends_with_sign(folded, token):
            sign = folded.pop()
            number = signed(token.number, sign.text, sign.location)
            token = Token(Kind.NUMBER, number.text, sign.location, number)
        folded.append(token)
    return folded


def _ends_with_sign(tokens: list[Token], number: Token) -> bool:
    if not tokens or tokens[-1].text not in ("+", "-"):
        return False
    if tokens[-1].location.line != number.location.line:
        return False
    return len(tokens) == 1 or tokens[-2].kind not in ENDS_OPERAND | {Kind.WORD}
