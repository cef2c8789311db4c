"""The five cam mechanisms. Each describes a tree and a blank, and `model` does the rest."""
