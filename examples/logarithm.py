"""A linkage that takes logarithms.

Its output turns through 90 degrees as the logarithm of x, while x runs from 1 to 2 over 60.
"""

from mechsyn_wb import make


def build(doc):
    return make.function_linkage("log(1 + x / 60)", InputTo=60, OutputSwing=90, doc=doc)
