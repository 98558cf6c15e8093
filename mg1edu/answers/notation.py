"""Rewrites that turn LaTeX, and the marks around an answer, into what the grammar reads.

Each is a pattern and its replacement, in which $1 is the first group. The page applies the same lists, so a pattern
must mean the same in Python and in JavaScript. They are applied after the vocabulary's `characters`.
"""

GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "θ": "theta", "ν": "nu", "τ": "tau", "π": "pi"}

_FONT = r"\\(?:text(?:rm|it|bf|normal)?|math(?:rm|it|bf|bb|sf|cal)|operatorname|mbox|boldsymbol)(?!style) *"
_WORDS = r"(?:[A-Za-z0-9μ% .,:]|/(?![0-9]))*(?:\^(?:\{-?[0-9]\}|-?[0-9]))?"
_MOMENT = r"(E|Var) *[\[({] *([A-Z](?:_[a-z])?) *"

UPRIGHT_LETTER = _FONT + r"\{[ ~]*([smhd]) *\}[ .$]*(?:\\[)\]])?[ .]*$"
"""A final s, m, h or d in a text font, which is how LaTeX writes a unit."""

AMBIGUOUS = [(r"([0-9.]*[0-9])\\(?:mathrm|text)\{e\}([-+][0-9]+)", "$1e$2", "$1·e $2")]
"""A pattern, and its two readings."""

REWRITES = [
    # Delimiters, sizes and spaces
    (r"\\(?:begin|end)\{[a-z]+\*?\}|\\?\$|\\[()\[\]]|[`&]", " "),
    (r"\\(?:[bB]igg?[lrm]?|middle|displaystyle|textstyle|!)", ""),
    (r"([0-9])\\,(?=[0-9]{3}(?![0-9]))", "$1"),  # 12\,000
    (r"\\(?:[,;: ]|q?quad|thinspace|$)", " "),
    (r"([0-9}) ])~(?=\\(?:text|math|%)|(?:min|ms|sec|hour|day|[sh] *\.? *$))", "$1 "),  # elsewhere ~ is "about"
    (r"\{([,.:])\}", "$1"),
    (r"\\(?:\{|lbrace|lbrack)", "("),
    (r"\\(?:\}|rbrace|rbrack)", ")"),
    (r"\\%", "%"),
    # Fonts
    (r"([0-9])" + _FONT + r"\{[eE]\}\{([-+]?[0-9]+)\}", "$1e$2"),
    (_FONT + r"\{~?(" + _WORDS + r")\}", " $1"),
    (r"\{ *\\rm +(" + _WORDS + r")\}", " $1"),
    (r"\\(?:SI|qty)\{([^{}]*)\}\{\\?([a-z]*)\}", "$1 $2"),
    (_FONT + r"|\\rm |\\num", " "),
    # Signs and names
    (r"\\(?:approx|simeq|sim|doteq|equiv)", "="),
    (r"^ *[^ ,]{1,6} *(?:\\[lg]eq?|≥)", "="),  # a bound on one symbol, but not a range that follows the answer
    (r"^ *(?:[Aa]bout|[Aa]round|[Rr]oughly|[Aa]pprox(?:imately|\.)?) +", ""),
    (r"([0-9}]) *[(\[](ms|secs?|seconds?|mins?|minutes?|hrs?|hours?|days?)[)\]]", "$1 $2"),
    (r"\\(?:[dtcs]|nice)frac", r"\frac"),
    (r"\\(ln|log|min|Var|E)", " $1"),
    (r"\\infty", "∞"),
    (r"\\ast", "*"),
    (r"\\div", "/"),
    *((rf"\\{name}", letter) for letter, name in GREEK.items()),
    (r"\\sqrt *\[([^\]]+)\] *\{", r"\root{$1}{"),
    (r"\\sqrt *([0-9A-Za-zα-ω])", "sqrt($1)"),
    (r"\\sqrt", "sqrt"),
    (r" (ln|log) *([0-9.]*[0-9]|[α-ω])(?= *(?:[-+)}]|\.? *$))", " $1($2)"),  # but ln 2x could be either
    (r"_ *\{ *([A-Za-z0-9]+) *\}", "_$1"),
    (r"([A-Za-df-zα-ω])_([0-9])", "$1$2"),
    (_MOMENT + r"\^ *(?:[{(] *([0-9]) *[})]|([0-9])) *[\])}]", "$1[$2^$3$4]"),
    (r"(E|Var) *([\[(]) *([A-Z](?:_[a-z])?) *([\])])", "$1$2$3$4"),
    # A box around the whole answer, and the end of the sentence
    (r"(^|[=≈]) *\\boxed *\{(.*)\}[ .,]*$", "$1$2"),
    (r"\\boxed", ""),
    (r"^(?!(?:.*[^0-9.,])?[0-9]{1,3},[0-9]{3}\. *$)(.*[^ .,;]) *[.,;] *$", "$1"),  # keep the point of "1,234."
]
