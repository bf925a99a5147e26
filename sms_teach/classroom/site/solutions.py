"""Leaving the exercises' solutions out of a site."""

import ast
from typing import Any

from bs4 import BeautifulSoup


def source_without_solutions(source: str) -> str:
    """A lesson's module of exercises, with each ``solution`` and its ``why`` made empty."""
    module = ast.parse(source)
    for node in ast.walk(module):
        match node:
            case ast.Call(func=ast.Name(id="problem"), keywords=keywords):
                for keyword in keywords:
                    if keyword.arg in ("solution", "why"):
                        keyword.value = ast.Constant("")
    return ast.unparse(module)


def drop_stored_solutions(book: Any) -> None:
    """Take the folded solution out of each card that a notebook has stored."""
    for cell in book.cells:
        for output in cell.get("outputs", []):
            if "sms-solution" in output.get("data", {}).get("text/html", ""):
                card = BeautifulSoup(output.data["text/html"], "html.parser")
                for fold in card.select("details.sms-solution"):
                    fold.decompose()
                output.data["text/html"] = str(card)
