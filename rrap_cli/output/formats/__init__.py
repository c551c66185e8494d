"""Each format is a module with `write(document) -> str`. To add one, write the module and name it here."""

from importlib import import_module

from rrap_cli.output.document import Document

FORMATS = {"table": ".txt", "json": ".json", "csv": ".csv", "markdown": ".md", "latex": ".tex", "html": ".html"}
"""With the file ending that implies each."""


def render(document: Document, name: str) -> str:
    return str(import_module(f"{__name__}.{name}").write(document))
