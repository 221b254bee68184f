"""Tell the reference what a package exports when its ``__all__`` is made from ``__init__.pyi``."""

import importlib

import griffe


class LazyExports(griffe.Extension):
    def on_package(self, *, pkg, **kwargs):
        for name in ("rstats", "estimators"):
            pkg[name].exports = list(importlib.import_module(pkg[name].path).__all__)
