"""What the running code offers to programs: imports, commands, variables and routes."""

import ast
import inspect
import re
from importlib import import_module
from pathlib import Path

from django.conf import settings
from django.core.management import get_commands, load_command_class
from django.urls import get_resolver

_CORE = ("fields", "formulas", "scheme", "run", "tally", "findings", "conditions", "reference", "tables")
PROMISED = (
    *(f"methods.core.{name}" for name in (*_CORE, "builtin", "inventory", "terms")),
    *("methods.sheets", "methods.fleet.preview", "methods.fleet.reader", "config.celery"),
)
_PROJECT = Path(__file__).parents[2]
_PACKAGES = ("config", "inventory", "methods", "reports")


def public_names(module):
    """Its `__all__`, or else what it defines itself."""
    if hasattr(module, "__all__"):
        return list(module.__all__)
    names = []
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = getattr(node, "targets", None) or [node.target]
            names += (n.id for target in targets for n in ast.walk(target) if isinstance(n, ast.Name))
    return [name for name in names if not name.startswith("_")]


def _is_ours(thing):
    return getattr(thing, "__module__", "").partition(".")[0] in _PACKAGES


def _parameters(function):
    """Each as its name, its kind, and its default as text or None."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # a class with the constructor of a built-in one
        return []
    return [[p.name, p.kind.name, None if p.default is p.empty else _default(p.default)] for p in parameters]


def _default(value):
    return repr(value) if isinstance(value, str | int | float | None) else "…"


def describe(thing):
    """A function's parameters, or a class's with its members. Anything else only has to exist."""
    if inspect.isclass(thing) and _is_ours(thing):
        ours = [base for base in thing.__mro__ if _is_ours(base)]
        names = {name for base in ours for name in (*vars(base), *vars(base).get("__annotations__", ()))}
        names |= {name for base in ours for name in _set_on_self(base)}
        public = sorted(name for name in names if not name.startswith(("_", "model_")) or name == "__call__")
        return {
            "parameters": _parameters(thing),
            "abstract": sorted(getattr(thing, "__abstractmethods__", ())),
            "members": {name: describe(_method(thing, name)) for name in public},
        }
    return {"parameters": _parameters(thing)} if inspect.isroutine(thing) and _is_ours(thing) else {}


def _method(owner, name):
    member = getattr(owner, name, None)
    return member if callable(member) and not inspect.isclass(member) else None


def _set_on_self(owner):
    code = getattr(vars(owner).get("__init__"), "__code__", None)
    if code is None or code.co_filename.startswith("<"):
        return []
    nodes = ast.walk(ast.parse("if True:\n" + inspect.getsource(code)))
    return [n.attr for n in nodes if isinstance(n, ast.Attribute) and isinstance(n.ctx, ast.Store)]


def imports():
    modules = map(import_module, PROMISED)
    return {m.__name__: {name: describe(getattr(m, name)) for name in public_names(m)} for m in modules}


def commands():
    ours = {name: app for name, app in get_commands().items() if app.partition(".")[0] in _PACKAGES}
    return {name: arguments(name) for name in sorted(ours)}


def arguments(command):
    """By flag, or by position."""
    parser = load_command_class(get_commands()[command], command).create_parser("vybros", command)
    positional = [action for action in parser._actions if not action.option_strings]
    return {
        name: {
            "required": action.required,
            "values": action.nargs,
            "choices": action.choices and list(action.choices),
            "default": _default(action.default),
        }
        for action in parser._actions
        for name in action.option_strings or [f"argument {positional.index(action) + 1}"]
    }


def variables():
    """Those that the product's code names in quotes, or Compose passes on."""
    folders = [_PROJECT / name for name in (*_PACKAGES, "bin", "benchmarks")]
    read = r'(?:env|environ\.get|choice|number|_url|time_zone|VARIABLE =)[( ]"(VYBROS_\w+|DATABASE_URL|REDIS_URL)"'
    code = "".join(path.read_text("utf-8") for folder in folders for path in folder.rglob("*.py"))
    compose = (_PROJECT / "docker" / "compose.yaml").read_text("utf-8")
    return sorted({*re.findall(read, code), *re.findall(r"\$\{(VYBROS_\w+)", compose)})


def routes(patterns=None, prefix="/"):
    """Pages too: people keep links to them. The names of a route's parts do not show in an address."""
    found = []
    for item in get_resolver().url_patterns if patterns is None else patterns:
        address = prefix + re.sub(r"<(\w+:)?\w+>", r"<\1>", str(item.pattern))
        found += routes(item.url_patterns, address) if hasattr(item, "url_patterns") else [address]
    return found


def interface():
    return {
        "imports": imports(),
        "commands": commands(),
        "variables": variables(),
        "routes": routes(),
        "apps": [name.rpartition(".")[2] for name in settings.PRODUCT_APPS],
    }
