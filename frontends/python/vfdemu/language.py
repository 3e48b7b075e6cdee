"""Compiles source as a board's Python does, where that accepts what CPython would refuse."""
from __future__ import annotations

import __future__
import array
import ast
import re
import struct
import sys
from collections.abc import Callable, Iterator
from importlib.util import decode_source
from types import CodeType
from typing import Any


def compiled(source: bytes, path: str, dialect: str | None) -> CodeType:
    """Boards leave annotations unevaluated, so drivers name types that do not exist."""
    tree: ast.Module | bytes = parsed(source, path) if dialect else source
    if isinstance(tree, ast.Module) and dialect == "micropython":
        tree = ast.fix_missing_locations(Leniency().visit(tree))
    flags = __future__.annotations.compiler_flag if dialect else 0
    code: CodeType = compile(tree, path, "exec", flags, dont_inherit=True)
    return code


# ---- Strings inside an f-string's braces, which CPython takes in full only from 3.12 ----

STRING_START = r"""(?:(?<!\w)(?P<prefix>[rRbBuUfF]{1,2}))?(?P<quote>'''|\"""|'|")"""
CODE_TOKEN = re.compile(rf"{STRING_START}|#[^\n]*|[][(){{}}:]")
TEXT_TOKEN = re.compile(r"""\\N\{|\\[^{}]|\{\{|[{}'"]""")


def parsed(source: bytes, path: str) -> ast.Module:
    try:
        return ast.parse(source, path)
    except SyntaxError:
        if sys.version_info >= (3, 12) or not (inner := InnerStrings(decode_source(source))).spans:
            raise
    tree: ast.Module = inner.visit(ast.parse(inner.replaced_by_names(), path))
    return tree


class InnerStrings(ast.NodeTransformer):
    """Names stand for them while the text is parsed, and visit() then puts them back."""

    def __init__(self, text: str) -> None:
        self.text, self.position = text, 0
        self.spans: list[tuple[int, int]] = []
        for token in self.tokens(CODE_TOKEN):
            if token["quote"]:
                self.skip_string(token)

    def tokens(self, pattern: re.Pattern[str]) -> Iterator[re.Match[str]]:
        while token := pattern.search(self.text, self.position):
            self.position = token.end()
            yield token

    def skip_string(self, start: re.Match[str]) -> None:
        for token in self.tokens(TEXT_TOKEN):
            if self.text.startswith(start["quote"], token.start()):
                self.position = token.start() + len(start["quote"])
                return
            if token[0] == "{" and "f" in (start["prefix"] or "").lower():
                self.skip_expression()

    def skip_expression(self) -> None:
        """A format that follows it is text again, with braces of its own."""
        depth = 0
        for token in self.tokens(CODE_TOKEN):
            if token["quote"]:
                count = len(self.spans)
                self.skip_string(token)
                self.spans[count:] = [(token.start(), self.position)]
            elif not depth and token[0] in ":}":
                return
            depth += (token[0] in "([{") - (token[0] in ")]}")

    def replaced_by_names(self) -> str:
        text = self.text
        for index, (start, end) in reversed(list(enumerate(self.spans))):
            text = f"{text[:start]}(__string_{index}){text[end:]}"
        return text

    def visit_Name(self, node: ast.Name) -> ast.AST:
        if not (name := re.fullmatch(r"__string_(\d+)", node.id)):
            return node
        start, end = self.spans[int(name[1])]
        [string] = ast.iter_child_nodes(parsed(self.text[start:end].encode(), "<f-string>").body[0])
        for part in ast.walk(string):
            ast.copy_location(part, node)
        return string


# ---- MicroPython's buffers, which keep an integer's low bits and take a str as its bytes ----

class Leniency(ast.NodeTransformer):
    """Passes the objects that may be concerned through the functions of the next section."""

    def visit_Module(self, node: ast.Module) -> ast.Module:
        self.generic_visit(node)
        first = (ast.get_docstring(node) is not None) + sum(
            isinstance(each, ast.ImportFrom) and each.module == "__future__" for each in node.body)
        node.body[first:first] = ast.parse(f"import {__name__} as __language__").body
        return node

    @staticmethod
    def through(function: Callable[[Any], Any], node: ast.expr) -> ast.expr:
        name = ast.Attribute(ast.Name("__language__", ast.Load()), function.__name__, ast.Load())
        return ast.copy_location(ast.Call(name, [node], []), node)

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.ctx, ast.Store) and not isinstance(node.slice, ast.Slice):
            node.value = self.through(wrapping, node.value)
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        name = getattr(node.func, "attr", None) or getattr(node.func, "id", None)
        if isinstance(node.func, ast.Attribute) and name in ("append", "extend"):
            node.func.value = self.through(wrapping, node.func.value)
        elif name in (each.__name__ for each in LENIENT):
            node.func = self.through(lenient, node.func)
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.op, ast.Add) and not is_number(node.left) and not is_number(node.right):
            node.right = self.through(addend, node.right)
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.op, ast.Add) and not is_number(node.value):
            node.value = self.through(addend_in_place, node.value)
        return node

    def visit_MatchValue(self, node: ast.AST) -> ast.AST:
        return node


def is_number(node: ast.expr) -> bool:
    if isinstance(node, ast.BinOp):
        return not isinstance(node.op, (ast.Add, ast.Mult, ast.Mod))
    return isinstance(node, ast.Constant) and not isinstance(node.value, (str, bytes))


# ---- What the compiled code calls ----

def low_bits(value: Any, code: str, order: str = "") -> Any:
    """An integer as the C type with that letter of `struct` holds it."""
    if not isinstance(value, int) or code not in "bBhHiIlLqQ":
        return value
    span = 1 << 8 * struct.calcsize(order + code)
    return value % span if code.isupper() else (value + span // 2) % span - span // 2


class Wrapping:
    """A buffer that keeps the low bits of what is stored. Viper's pointers are such too."""

    def __init__(self, items: Any) -> None:
        self.items = items
        self.code: str = getattr(items, "typecode", "") or getattr(items, "format", "B")

    def __getitem__(self, index: int) -> Any:
        return self.items[index]

    def __setitem__(self, index: int, value: Any) -> None:
        try:
            self.items[index] = value
        except (ValueError, OverflowError):
            self.items[index] = low_bits(value, self.code)

    def append(self, value: Any) -> None:
        self.items.append(low_bits(value, self.code))

    def extend(self, values: Any) -> None:
        self.items.extend(wrapped_items(values.encode() if isinstance(values, str) else values,
                                        self.code))


def wrapping(target: Any) -> Any:
    return Wrapping(target) if type(target) in (bytearray, memoryview, array.array) else target


def wrapped_items(values: Any, code: str) -> Any:
    if isinstance(values, (list, tuple, range, Iterator)):
        return [low_bits(value, code) for value in values]
    return values


def fields(format: str | bytes, values: tuple[Any, ...]) -> Iterator[Any]:
    text = format.decode() if isinstance(format, bytes) else format
    order = "".join(re.findall("^[<>!=]", text))
    codes = "".join(code * (1 if code in "sp" else int(count or 1))
                    for count, code in re.findall(r"(\d*)([^\d\s<>!=@])", text) if code != "x")
    for code, value in zip(codes.ljust(len(values)), values):
        yield value.encode() if isinstance(value, str) else low_bits(value, code, order)


LENIENT: dict[Any, Callable[..., Any]] = {
    bytearray: lambda source=b"", *args, **keywords: bytearray(
        wrapped_items(source, "B"), *args, **keywords),
    array.array: lambda code, items=(): array.array(code, wrapped_items(items, code)),
    struct.pack: lambda format, *values: struct.pack(format, *fields(format, values)),
    struct.pack_into: lambda format, buffer, offset, *values: struct.pack_into(
        format, buffer, offset, *fields(format, values)),
    struct.unpack: struct.unpack_from}


def lenient(function: Any) -> Any:
    return next((ours for usual, ours in LENIENT.items() if function is usual), function)


class Addend(str):
    """Python asks the right side of a + before it tries to join sequences."""

    def __radd__(self, left: Any) -> Any:
        return left + self.encode() if isinstance(left, (bytes, bytearray)) else NotImplemented


class AddendInPlace(Addend):
    def __radd__(self, left: Any) -> Any:
        if isinstance(left, bytearray):
            return left.__iadd__(self.encode())
        return super().__radd__(left)


def addend(value: Any) -> Any:
    return Addend(value) if type(value) is str else value


def addend_in_place(value: Any) -> Any:
    return AddendInPlace(value) if type(value) is str else value


# CPython's words for other things that MicroPython allows.
REFUSALS = re.compile(r"bytes-like object is required, not 'str'|%b requires a bytes-like|"
                      r"missing required argument 'byteorder'|format requires|pack expected")


def may_be_our_difference(error: BaseException) -> bool:
    return isinstance(error, (TypeError, struct.error)) and bool(REFUSALS.search(str(error)))
