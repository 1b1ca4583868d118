"""Prepares the docstrings, which are written for `help()`, for the site's API reference."""

import re

import griffe


class Docstrings(griffe.Extension):
    def on_instance(self, *, obj, **_):
        # The stub has the signatures of the compiled calls, and the module their docstrings.
        if re.fullmatch(r"decrema\._core\.[A-Z][a-z]+(\.[a-z]\w*)?", obj.path):
            obj.docstring = griffe.Docstring(
                griffe.dynamic_import(obj.path).__doc__ or "", parent=obj
            )
        if obj.docstring:
            text = re.sub(r"(\n\.\.\.)? *# doctest:.*", "", obj.docstring.value)
            obj.docstring.value = re.sub(r"(?ms)^>>>.*?(?=\n\n|\Z)", r"```pycon\n\g<0>\n```", text)
