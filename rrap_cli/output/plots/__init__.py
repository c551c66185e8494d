"""Pictures through matplotlib, the extra `plot`. The modules beside this one need it, so import them late."""

import base64
import io
import warnings
from collections.abc import Callable
from html import escape
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rrap_cli.errors import InputError, missing_extra
from rrap_cli.output.document import Picture

if TYPE_CHECKING:
    from matplotlib.figure import Figure

UNDATED: dict[str, dict[str, Any]] = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
STYLE: Any = {
    "text.parse_math": False,  # names are text
    "text.usetex": False,
    "pdf.fonttype": 42,  # TrueType: publishers refuse Type 3 fonts
    "svg.hashsalt": "rrap",
    "font.size": 10,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "grid.color": "#e3e7eb",
    "legend.frameon": False,
    "figure.constrained_layout.use": True,
}
MISSING = missing_extra("Plots need matplotlib", "plot")


def available() -> bool:
    try:
        return find_spec("matplotlib") is not None
    except (ImportError, ValueError):
        return False


def require(path: Path) -> None:
    if path.suffix.lower() not in UNDATED:
        raise InputError(f"--plot: cannot tell the kind of picture from {path}. End its name with .png, .svg or .pdf.")
    if not available():
        raise InputError(MISSING)


def save(draw: "Callable[[], Figure]", ending: str) -> bytes:
    """The same figure always gives the same bytes."""
    import matplotlib

    stream = io.BytesIO()
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = draw()
        dpi = min(130, 30_000 / figure.get_figheight())
        figure.savefig(stream, format=ending.lower()[1:], dpi=dpi, metadata=UNDATED[ending.lower()])
    return stream.getvalue()


def picture(title: str, draw: "Callable[[], Figure]", notes: list[str]) -> Picture:
    data = base64.b64encode(save(draw, ".svg")).decode()
    return Picture(title, f'<img alt="{escape(title)}" src="data:image/svg+xml;base64,{data}">', notes)


def short(text: str, most: int = 60) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 3] + "..."
