"""Strict JSON at full precision. A figure that is not finite becomes null."""

import json
import math
from typing import Any

from rrap_cli.output.document import Document
from rrap_cli.version import FORMAT


def write(document: Document) -> str:
    data = _finite({"format": FORMAT, **document.data})
    return json.dumps(data, indent=None if document.compact else 1, allow_nan=False) + "\n"


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
