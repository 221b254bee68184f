"""Laying statements out as text, with their comments, marks and definitions."""

import ast
import textwrap
from collections.abc import Iterator, Sequence

from ..model.kinds import OwnFunction
from ..model.naming import Names
from ..model.python import annotation, text
from ..model.statements import (
    Blank,
    Comment,
    Definition,
    Mark,
    Marked,
    Sourced,
    Vacancy,
    Variant,
    all_nodes,
    is_code,
    needed_variants,
)

WIDTH = 100
NOT_TRANSLATED = "NOT TRANSLATED"
# A line that is longer, with its comment, would have its code broken by the formatter.
_ROOM = WIDTH - 10


class Layout:
    """Writes the blocks of a script, with only those translations of functions that are called."""

    def __init__(self, steps: Sequence[ast.stmt], names: Names) -> None:
        self.marks: list[Mark] = []
        self._variants: dict[OwnFunction, list[Variant]] = {}
        needed = needed_variants(steps)
        for variant in needed:
            siblings = self._variants.setdefault(variant.function, [])
            siblings.append(variant)
            own = str(variant.function.name)
            variant.name.id = own if len(siblings) == 1 else names.invented(own, len(siblings))
        nodes = list(all_nodes([*steps, *(step for variant in needed for step in variant.body)]))
        for siblings in self._variants.values():
            self._drop_repeats(siblings)
        for node in nodes:  # a call of a variant that another has taken the place of
            if isinstance(node, ast.Name) and (callee := annotation(node).variant):
                node.id = callee.name.id
        for node in nodes:
            _without_slots(node)

    def _drop_repeats(self, siblings: list[Variant]) -> None:
        """Translations that hold functions can be compared only now that those are filled in."""
        if not any(annotation(node).member for node in all_nodes(siblings[0].body)):
            return
        marks, distinct = list(self.marks), dict[tuple[str, ...], Variant]()
        for variant in siblings:
            lines = tuple(self._suite(ast.unparse(variant.parameters), variant.body))
            variant.name.id = distinct.setdefault(lines, variant).name.id
        self.marks, siblings[:] = marks, distinct.values()

    def written(self, steps: Sequence[ast.stmt]) -> str:
        """Write one block."""
        return "\n".join(self._block(steps)).strip("\n")

    def _block(self, steps: Sequence[ast.stmt]) -> list[str]:
        lines: list[str] = []
        for earlier, step in zip([Blank(), *steps], steps, strict=False):
            is_simple = is_code(earlier) and "body" not in earlier._fields
            if not (isinstance(step, Comment) and step.is_trailing and is_simple):
                lines += self._statement(step)
            elif len(lines[-1]) + len(step.text) > _ROOM:
                lines.insert(-1, printable(step.text))
            else:
                lines[-1] += f"  {printable(step.text)}"
        return lines

    def _statement(self, step: ast.stmt) -> Iterator[str]:
        match step:
            case Blank():
                yield ""
            case Comment():
                yield printable(step.text)
            case Marked(mark=mark) | Definition(instead=Mark() as mark):
                self.marks.append(mark)
                yield from _mark_text(mark)
            case Definition():
                for variant in self._variants.get(step.function, ()):
                    heading = f"def {variant.name.id}({ast.unparse(variant.parameters)})"
                    yield from (*self._suite(heading, variant.body), "")
            case Sourced():
                yield printable(f"# From {step.path.name}:")
                yield from (*self._block(step.body), "")
            case Vacancy():
                yield from self._block(step.body)
            case _ if "body" in step._fields:
                yield from self._compound(step)
            case _:
                yield ast.unparse(step)

    def _compound(self, step: ast.stmt) -> Iterator[str]:
        match step:
            case ast.FunctionDef(name, parameters, body):
                yield from self._suite(f"def {name}({ast.unparse(parameters)})", body)
            case ast.ClassDef(name, [base], body=body):
                yield from self._suite(f"class {name}({text(base)})", body)
            case ast.For(target, items, body):
                yield from self._suite(f"for {text(target)} in {text(items)}", body)
            case ast.While(test, body):
                yield from self._suite(f"while {text(test)}", body)
            case ast.If():
                yield from self._branches("if", step)
            case ast.With(items, body):
                yield from self._suite(f"with {', '.join(map(ast.unparse, items))}", body)
            case ast.Try(body, handlers, _, last):
                yield from self._suite("try", body)
                for handler in handlers:
                    name = f" as {handler.name}" if handler.name else ""
                    yield from self._suite(f"except {text(handler.type)}{name}", handler.body)
                yield from self._suite("finally", last) if last else ()

    def _branches(self, word: str, step: ast.If) -> Iterator[str]:
        yield from self._suite(f"{word} {text(step.test)}", step.body)
        match step.orelse:
            case [ast.If() as further]:
                yield from self._branches("elif", further)
            case [_, *_]:
                yield from self._suite("else", step.orelse)

    def _suite(self, heading: str, body: Sequence[ast.stmt]) -> Iterator[str]:
        lines = self._block(body)
        has_code = any(line.strip() and not line.lstrip().startswith("#") for line in lines)
        yield f"{heading}:"
        yield from (f"    {line}".rstrip() for line in lines + ["pass"] * (not has_code))


def setup_for(steps: Sequence[ast.stmt]) -> list[ast.stmt]:
    """List what has to run before all else."""
    nodes = all_nodes(
        [*steps, *(step for needed in needed_variants(steps) for step in needed.body)]
    )
    return list(dict.fromkeys(step for node in nodes for step in annotation(node).setup))


def _without_slots(node: ast.AST) -> None:
    """Put each function in the place that was kept for it."""

    def filled(part: object) -> object:
        return part.values[0] if isinstance(part, ast.BoolOp) and annotation(part).member else part

    for name, part in ast.iter_fields(node):
        setattr(node, name, list(map(filled, part)) if isinstance(part, list) else filled(part))


def _mark_text(mark: Mark) -> list[str]:
    if mark.source is None:
        return _comment(f"CHECK (line {mark.span.line}): {mark.reason}.")
    notes = [f"{NOT_TRANSLATED} (line {mark.span.line}): {mark.reason}."]
    notes += ["It may draw random numbers."] * mark.may_draw
    notes += ["Nothing below depends on it."] * (not mark.is_needed and not mark.may_draw)
    return [*_comment(" ".join(notes)), *(printable(f"# {row}") for row in mark.source.split("\n"))]


def _comment(words: str) -> list[str]:
    return [f"# {row}" for row in textwrap.wrap(printable(words), _ROOM)]


def printable(comment: str) -> str:
    """Let nothing in a user's text end a comment, or pass for something of ours."""
    return "".join(c if c.isprintable() or c == "\t" else " " for c in comment).rstrip()
