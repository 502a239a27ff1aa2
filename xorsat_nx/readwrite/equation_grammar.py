"""The grammar of equations: a tokenizer, and a parser with one method for each rule.

line      = statement, then more of them after "," or ";"
statement = "variables:" names | [label or numbering] equation [remark] | modulus
equation  = ["+"] sum ("=" or "!=") sum
sum       = term, then more of them after "+", "-", "⊕", "^" or "xor"
term      = factor, then more of them after "*", and perhaps a modulus
factor    = name | 0 | 1 | "(" sum ")" | "not" factor | "-" factor

Any line may begin with a bullet or a brace, and end in a comment. One that ends in an operator goes
on in the next. Titles may stand above the first equation.
"""

import json
import re
from collections.abc import Iterator
from typing import NamedTuple

from ..model.equations import BARE_NAME, PRODUCT_WORD
from ..utils.errors import FormulaError
from ..utils.wording import brief

_INDICES = r"\d+(?:, ?\d+)*"
_QUOTED = r'"(?:[^"\\\x00-\x1f]|\\["\\bfnrt]|\\u[0-9a-f]{4})*+"'
_NAME = re.compile(rf"{_QUOTED}|{BARE_NAME.pattern}(?:\[{_INDICES}\]|\({_INDICES}\))*+")
_MODULUS = r"(?i:mod(?:ulo)?\s*\d++(?![\w'\[])|(?:in|over)\s+gf\(\d+\))"
# As in "1x1 + 0x2". Outside a sum, 0x1 may be a hexadecimal number.
_BEFORE_NAME = r"(?=[^\W\d_])(?:(?<=\+\s.)|(?<=\+.)|(?=\w+\s*[-+⊕⨁=≡](?!=)))"
_LETTER = r"\((?:[a-z]|[ivx]{2,4})\)"
_BULLETS = "•◦▪‣●{⎧⎨⎩⎪"
# A title holds a word, and no sign of a formula. Only one that ends in a colon may hold "=".
_TITLE = re.compile(
    r"(?!\s*(?:(?i:variables)\s*:|[#%/]))(?!.*(?:[+⊕⨁^*∧∨&|¬\\]|\sx?or\s))"
    r"(?=[^#%/]*(?!(?i:xor|not))\b[^\W\d_]{3})(?:[^=≡≠]*|[^#%/]*:\s*)"
)
# The first kind that fits is taken. What fits none, such as a space, only separates tokens.
_TOKEN = re.compile(
    rf"""
    (?P<comment>   \#.* | //.* | ^\s*%.* | %(?!\s*\d++(?!st|nd|rd|th)).* | ^[-=_*\s]{{3,}}$ )
  | (?: ^ | (?<=[;,{_BULLETS}]) ) \s*+ (?:
        (?P<label>     {_QUOTED} | (?!--|[%/!]) [^:;"\#=≡≠]* [^:;"\#=≡≠\s] ) \s*:(?!=)
      | (?P<numbering> \(?\d[\d.]*\) | \[\d+\] | \d+\.(?!\d) | [a-z]\) | {_LETTER}(?=\s++[^-−(]) )
                       (?=\s*+ (?!(?i:xor|mod)\b|!=) [-−\w"(¬~!]) )
  | (?P<bullet>    ^\s*+ (?:[{_BULLETS}]|\*(?=\s)) | }}\s*$ )
  | (?P<plus>      [+⊕⨁^⊻] | (?i:xor)\b )
  | (?P<equals>    ==? | ≡ )
  | (?P<bit>       (?i:[01]|true|false)\b (?!\.\d) | [01] {_BEFORE_NAME} )
  | (?P<times>     [*·⋅×∧&] | (?<=\b[01]) {_BEFORE_NAME} )
  | (?P<differs>   != | [≠≢] )
  | (?P<negation>  [¬~!] | (?i:not)\b (?=\s*+ (?!\(?(?i:xor|mod)\b|!=) [\w"(¬~!]) )
  | (?P<modulus>   \(\s*(?:all\s+)?{_MODULUS}\s*\) | (?:^all\s+)?{_MODULUS} | %\s*\d+ )
  | (?P<name>      {_NAME.pattern} )
  | (?P<hyphen>    (?<=[^\W\d]{{2}}) - (?=\w) )
  | (?P<minus>     (?!(?<=\s)--\s) [-−–] )
  | (?P<open>      \( )
  | (?P<close>     \) )
  | (?P<comma>     , )
  | (?P<semicolon> ; )
  | (?P<stop>      \.++(?!\w) )
  | (?P<other>     \w[\w.]* | -- | [^\s\ufeff\x1a] )
  | (?P<end>       $ )
    """,
    re.VERBOSE,
)
_END = next(_TOKEN.finditer(""))
_ENDS = ("comma", "semicolon", "bullet", "end")
_OPERATORS = ("plus", "minus", "times", "equals", "differs")
_LEADING_LETTER = re.compile(rf"\s*({_LETTER})")
# Right after a name, a single word in parentheses may be an index or a factor.
_REMARK = re.compile(
    r"(?:(?<=\b[01])|(?<=\b[01] )|(?<=\s\s)|(?<=\t)|(?=\(\w+ \w))"
    r"\((?!.*\b(?i:xor|not|mod\w*)\b)[\w .,']+\)"
)
_LINEAR = "only linear equations are read"

Literal = tuple[str, int]  # a name and its sign: 1, or -1 if it is negated, or 0 for 0*x
Sum = tuple[list[Literal], int]  # the literals, and the sum of the constants


class Equation(NamedTuple):
    line: int
    label: str  # empty if there is none
    literals: list[Literal]  # those of both sides
    parity: int
    right_name: str | None  # the name that stands alone on the right, if one does


class Parser:
    """What the lines of a text say. A line that breaks the grammar is refused."""

    def __init__(self, text: str) -> None:
        self.equations: list[Equation] = []
        self.listed: list[str] | None = None  # the names after "variables:"
        self.titles: dict[int, str] = {}  # by their lines
        self.comments: dict[int, str] = {}
        self.doubts: list[str] = []
        self.asides: list[tuple[int, str]] = []  # the skipped letters and remarks, by line
        self._tokens = self._tokenize(text)
        self._kind: str | None = "end"
        self._advance()
        while self._token is not _END:
            if self._kind in _ENDS:
                self._advance()
                continue
            try:
                self._statement()
            except RecursionError:
                raise self._fault("the parentheses are nested too deeply") from None

    def _tokenize(self, text: str) -> Iterator[re.Match[str]]:
        """The tokens of all lines, without the comments and the line ends that follow operators."""
        for self._line, self._text in enumerate(text.rstrip("\r\n").splitlines(), start=1):
            goes_on = self._kind in _OPERATORS
            if not self.equations and not goes_on and _TITLE.fullmatch(self._text):
                self.titles[self._line] = self._text
                continue
            for token in _TOKEN.finditer(self._text):
                if token.lastgroup == "comment":
                    self.comments[self._line] = token[0]
                elif token.lastgroup != "end" or self._kind not in _OPERATORS:
                    yield token

    def _statement(self) -> None:
        label = _unquoted(self._token["label"] or "")
        if letter := _LEADING_LETTER.match(self._text, self._token.start()):
            if self._kind == "numbering":
                self.asides.append((self._line, letter[1]))
            else:
                self._doubt(f"{letter[1]} is read as a variable; remove it if it is a label")
        if self._kind in ("label", "numbering"):
            self._advance()
        if label.lower() == "variables" and self.listed is None and not self.equations:
            self.listed = self._names()
        elif self._kind == "modulus" and not label and not self._is_name():
            self._modulus()
        else:
            self.equations.append(self._equation(label))
        self._skip("stop")
        if self._kind == "open" and (remark := _REMARK.match(self._text, self._token.start())):
            self.asides.append((self._line, remark[0]))
            while not self._skip("close"):
                self._advance()
        if self._kind not in _ENDS:
            raise self._unexpected("'+' or the end of the equation")

    def _names(self) -> list[str]:
        names = []
        while self._kind == "comma" or self._kind not in _ENDS:
            if self._is_name():
                names.append(_unquoted(self._token[0]))
            elif self._kind != "comma":
                raise self._unexpected("names")
            self._advance()
        return names

    def _equation(self, label: str) -> Equation:
        above = self.titles.get(self._line - 1, "").strip()
        if self._token[0] in "+⊕" and not _NAME.fullmatch(above):  # one word may be the first term
            self._skip("plus")
        left, left_parity = self._sum()
        differs = self._skip("differs")
        if not differs and not self._skip("equals"):
            raise self._unexpected("'+' or '='")
        right, right_parity = self._sum()
        right_name = right[0][0] if len(right) == 1 and not right_parity else None
        parity = left_parity ^ right_parity ^ differs
        return Equation(self._line, label, left + right, parity, right_name)

    def _sum(self) -> Sum:
        literals, parity = self._term()
        while self._kind in ("plus", "minus"):
            self._advance()
            more, constant = self._term()
            literals += more
            parity ^= constant
        return literals, parity

    def _term(self) -> Sum:
        first = self._token
        literals, parity = self._factor()
        while self._kind == "times":
            self._advance()
            others, constant = self._factor()
            if literals and others:
                product = first.string[first.start() : self._token.start()].strip()
                raise self._fault(f"{brief(product)} is a product, and {_LINEAR}")
            coefficient = constant if literals else parity
            literals = [(name, coefficient * sign) for name, sign in literals + others]
            parity &= constant
        while self._kind == "modulus":
            self._modulus()
        return literals, parity

    def _factor(self) -> Sum:
        word = self._token[0]
        if self._skip("name"):
            return [(_unquoted(word), 1)], 0
        if self._skip("bit"):
            return [], word.lower() in ("1", "true")
        if self._skip("negation"):
            literals, parity = self._factor()
            if len(literals) == 1 and literals[0][1]:
                [(name, sign)] = literals
                return [(name, -sign)], parity
            return literals, parity ^ 1
        if self._skip("minus"):
            self._doubt(
                "a leading minus changes nothing mod 2, and is read so; "
                "remove it, or write ~x if it means 'not x'"
            )
            return self._factor()
        if self._skip("open"):
            inside = self._sum()
            if not self._skip("close"):
                raise self._unexpected("'+' or ')'")
            return inside
        if not self._is_name():
            raise self._unexpected("a name, 0 or 1")
        self._advance()
        return [(word, 1)], 0

    def _modulus(self) -> None:
        [order] = re.findall(r"\d+", self._token[0])
        if order != "2":
            raise self._fault(f"the equation is mod {order}; only mod 2 is read")
        self._advance()

    def _is_name(self) -> bool:
        """Words such as "not" and "mod2" are names where nothing else makes sense."""
        return bool(_NAME.fullmatch(self._token[0]))

    def _advance(self) -> None:
        self._token = next(self._tokens, _END)
        self._kind = self._token.lastgroup

    def _skip(self, kind: str) -> bool:
        """Pass the next token if it is of this kind, and tell whether it was."""
        fits = self._kind == kind
        if fits:
            self._advance()
        return fits

    def _doubt(self, cause: str) -> None:
        self.doubts.append(f"line {self._line}: {cause}")

    def _fault(self, cause: str) -> FormulaError:
        return FormulaError(f"line {self._line}: {cause}")

    def _unexpected(self, expected: str) -> FormulaError:
        word = self._token[0]
        text = self._text.strip()
        if "\\" in word or "_{" in text:
            return self._fault("LaTeX is not read; write the equation as x1 + x2 = 1")
        if self._kind == "hyphen":
            return self._fault(
                f"{brief(text)} has a hyphen after a word; put spaces around a minus, "
                "or the name in double quotes"
            )
        if re.match(PRODUCT_WORD, word):
            return self._fault(
                f"{brief(word)} is a product, and {_LINEAR}; "
                "if it is one name, put it in double quotes"
            )
        found = "nothing" if self._kind in _ENDS else brief(word)
        return self._fault(
            f"expected {expected}, found {found} in {brief(text)}; "
            "an equation looks like 'x + y = 1', and a comment begins with #"
        )


def _unquoted(name: str) -> str:
    return str(json.loads(name)) if name.startswith('"') else name
