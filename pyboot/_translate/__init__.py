"""Translating R scripts: parse, work out what kind of thing each name holds, and write Python.

A value's kind (`kinds`) fixes how Python holds it, so each piece of syntax and each function is
translated for the kinds that it meets. What cannot be translated for sure raises `Untranslatable`,
and its statement is kept as a comment. To add a function, add an entry in `topics`.
"""
