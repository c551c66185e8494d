"""Text for LaTeX, with only what a base installation has."""

import re
import unicodedata

RESERVED = {letter: "\\" + letter for letter in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}
GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho - sigma tau - phi chi psi"
MATH = {chr(0x3B1 + at): "\\" + name for at, name in enumerate(GREEK.split()) if name != "-"} | {"ω": r"\omega"}
MATH |= {letter.upper(): MATH[letter].title() for letter in "δθλξπφψω\u03b3\u03c3"}
MATH |= {"≤": r"\leq", "≥": r"\geq", "≈": r"\approx", "≠": r"\neq", "∞": r"\infty", "\N{MINUS SIGN}": "-"}
MATH |= {chr(0x2080 + digit): f"_{digit}" for digit in range(10)}
MATH |= {chr(0x2070 + digit): f"^{digit}" for digit in (0, *range(4, 10))} | {"⁻": "^-"}
IN_T1 = {"«": r"\guillemotleft", "»": r"\guillemotright", "„": r"\quotedblbase", "Ð": r"\DH", "ð": r"\dh", "Þ": r"\TH"}
IN_T1 |= {"þ": r"\th", "Đ": r"\DJ", "đ": r"\dj", "Ą": r"\k{A}", "ą": r"\k{a}", "Ę": r"\k{E}", "ę": r"\k{e}"}
"""Letters that the default font encoding lacks."""
ESCAPES = (
    RESERVED
    | {letter: rf"\ensuremath{{{command}}}" for letter, command in MATH.items()}
    | {letter: rf"{{\fontencoding{{T1}}\selectfont{command}}}" for letter, command in IN_T1.items()}
)
TYPESET = re.compile(r"[\x00-\x7f\xa1-\xac\xae-\u017e\u0218-\u021b\u2010-\u2015\u2018\u2019“”†‡•…‰€₩℃№™←↑→↓]")
LACKING = "ĦħĮįĸĿŀŉŊŋŦŧŲų"
"""pdfLaTeX sets the characters of TYPESET as they stand, except for these."""


def escaped(text: str) -> str:
    composed = unicodedata.normalize("NFC", text)
    return re.sub("-(?=-)", "-{}", "".join(ESCAPES.get(letter, letter) for letter in composed))


def stand_ins(body: str) -> str:
    """pdfLaTeX stops at a character that its fonts lack, so there each is shown by its code. Other engines keep it."""
    codes = sorted(ord(letter) for letter in set(body) if letter in LACKING or not TYPESET.match(letter))
    lines = [rf"\DeclareUnicodeCharacter{{{code:04X}}}{{{{[}}U+{code:04X}{{]}}}}" for code in codes]
    return "\n".join([r"\ifdefined\DeclareUnicodeCharacter", *lines, r"\fi", ""]) if lines else ""
