"""Small tables for a notebook."""
from __future__ import annotations

import html
from typing import Iterable, Sequence


def _text(value: object) -> str:
    """What would not print, such as a mark that reverses a line, is spelt out."""
    text = "" if value is None else str(value)
    return html.escape("".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text))


def html_table(header: Sequence[str], rows: Iterable[Sequence[object]], caption: str) -> str:
    head = "".join(f"<th>{_text(name)}</th>" for name in header)
    body = "".join("<tr>" + "".join(f"<td>{_text(cell)}</td>" for cell in row) + "</tr>" for row in rows)
    # The classes keep Jupyter from typesetting what lies between dollar signs.
    return (f'<div class="tex2jax_ignore mathjax_ignore"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody>'
            f"</table><p>{_text(caption)}</p></div>")
