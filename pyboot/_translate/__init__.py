"""Translating R scripts: parse, rewrite, walk once to infer kinds, and write Python.

A value's kind (`model.kinds`) fixes how Python holds it, so each piece of syntax and each function
is translated for the kinds that it meets. What cannot be translated for sure raises
`Untranslatable`, and its statement is kept as a comment. docs/architecture.md has the layers.
"""
