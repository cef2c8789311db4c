"""Collect every translatable text into a Qt Linguist file:

    scripts/in-window scripts/translations.py translations/MechSyn_de.ts

Translate it with Qt Linguist, and compile it in that folder with `lrelease`.
"""

import ast
import sys
from pathlib import Path
from xml.etree import ElementTree

from mechsyn_wb import examples, make  # noqa: F401  (`make` imports every kind of mechanism)
from mechsyn_wb.gui.fields import words
from mechsyn_wb.objects.mechanism import Mechanism

ROOT = Path(__file__).resolve().parent.parent


def own_texts():
    """Every literal that is passed to `tr`, and the Examples menu."""
    for path in (ROOT / "mechsyn_wb").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "tr":
                yield from (item.value for item in node.args if isinstance(item, ast.Constant))
    for name in examples.names():
        yield from examples.summary(name)


def property_texts(kind=Mechanism):
    for item in kind.PROPERTIES:
        yield from (item.group, item.doc, *map(words, (item.name, *item.choices)))
    for subclass in kind.__subclasses__():
        yield from property_texts(subclass)


def write(path):
    root = ElementTree.Element("TS", version="2.1")
    for name, texts in (("MechSyn", own_texts()), ("App::Property", property_texts())):
        context = ElementTree.SubElement(root, "context")
        ElementTree.SubElement(context, "name").text = name
        for text in sorted(set(texts)):
            message = ElementTree.SubElement(context, "message")
            ElementTree.SubElement(message, "source").text = text
            ElementTree.SubElement(message, "translation", type="unfinished")
    ElementTree.indent(root)
    path.parent.mkdir(exist_ok=True)
    with path.open("xb") as file:
        ElementTree.ElementTree(root).write(file, encoding="utf-8", xml_declaration=True)


if __name__ == "__main__":
    write(Path(sys.argv[1]))
