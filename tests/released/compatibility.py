"""Finds what a program written against a release would miss today. Anything may be added."""

import math

_LOWER, _UPPER = ("minimum", "minLength", "minItems"), ("maximum", "maxLength", "maxItems")
_POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def lost_data(old, new, place=""):
    """Of an answer. Objects may gain fields, and figures agree within a relative 1e-9."""
    if isinstance(old, dict) and isinstance(new, dict):
        for name, value in old.items():
            at = f"{place}.{name}"
            yield from lost_data(value, new[name], at) if name in new else [f"{at} is gone"]
        if place.endswith((".emissions", ".totals")) and (added := new.keys() - old.keys()):
            yield f"{place} has gained {sorted(added)}"
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from lost_data(*pair, f"{place}[{index}]")
    elif not (old == new or (type(old) is type(new) is float and math.isclose(old, new, rel_tol=1e-9))):
        yield f"{place} was {str(old)[:200]}, and is {str(new)[:200]}"


def broken_calls(old, new, place):
    """Of two descriptions that `interface.describe` gave."""
    if "parameters" in old:
        if "parameters" not in new:
            yield f"{place} cannot be called"
            return
        yield from _broken_parameters(old["parameters"], new["parameters"], place)
    if added := set(new.get("abstract", ())) - set(old.get("abstract", ())):
        yield f"a subclass of {place} must now define {sorted(added)}"
    for name, member in old.get("members", {}).items():
        at, members = f"{place}.{name}", new.get("members", {})
        yield from broken_calls(member, members[name], at) if name in members else [f"{at} is gone"]


def _broken_parameters(old, new, place):
    today = {name: (position, kind, default) for position, (name, kind, default) in enumerate(new)}
    for position, (name, kind, default) in enumerate(old):
        if kind.startswith("VAR_"):
            if kind not in (other for _, other, _ in new):
                yield f"{place} takes no *{name}"
        elif name not in today:
            yield f"{place} takes no {name}"
        elif kind in _POSITIONAL and today[name][:2] not in ((position, kind), (position, _POSITIONAL[1])):
            yield f"{place} takes {name} in another position"
        elif default not in (None, today[name][2]):
            yield f"{place} has another default of {name}"
    for name, kind, default in new:
        if default is None and not kind.startswith("VAR_") and name not in (other for other, _, _ in old):
            yield f"{place} needs {name}"


class Schemas:
    """Compares JSON schemas of two documents, whatever their components are called."""

    def __init__(self, old_document, new_document):
        self._old, self._new = old_document, new_document

    def narrowed(self, old, new, place):
        """Input that the old schema took, and the new one refuses or reads otherwise."""
        if "default" in old and old["default"] != new.get("default", "no default"):
            yield f"{place} has another default"
        options = _options(new, self._new)
        for was in _options(old, self._old):
            fitting = [now for now in options if _takes_type(now, was)]
            found = (list(self._narrowed_option(was, now, place)) for now in fitting)
            yield from min(found, key=len, default=[f"{place} takes no {was.get('type', 'value')}"])

    def _narrowed_option(self, old, new, place):
        yield from (f"{place} has a stricter {name}" for name in _stricter(old, new))
        if "properties" in old:
            fields = new.get("properties", {})
            for name, field in old["properties"].items():
                at = f"{place}.{name}"
                yield from self.narrowed(field, fields[name], at) if name in fields else [f"{at} is gone"]
            needed = [name for name in new.get("required", ()) if name not in old.get("required", ())]
            yield from (f"{place}.{name} is now needed" for name in needed)
        for inner in ("items", "additionalProperties"):
            if isinstance(old.get(inner), dict) and isinstance(new.get(inner), dict):
                yield from self.narrowed(old[inner], new[inner], f"{place}[]")

    def as_form(self, old):
        """A form carries only text, and text is never taken for a number. None if no form could be sent."""
        whole = _options(old, self._old)[0]
        fields = whole.get("properties", {}).items()
        text = {n: f for n, f in fields if any(o.get("type") == "string" for o in _options(f, self._old))}
        return (
            whole | {"properties": text} if text and text.keys() >= set(whole.get("required", ())) else None
        )

    def dropped(self, old, new, place, depth=0):
        """What the old schema said that a reply has, and the new one does not."""
        options = _options(new, self._new)
        for was in _options(old, self._old) if depth < 8 else ():  # a schema may refer to itself
            if was.get("type") == "null" or (not {"properties", "items"} & was.keys() and _is_open(was)):
                continue
            fitting = [now for now in options if _takes_type(now, was) or _takes_type(was, now)]
            found = (list(self._dropped_option(was, now, place, depth + 1)) for now in fitting)
            yield from min(found, key=len, default=[f"{place} is no {was.get('type')}"])

    def _dropped_option(self, old, new, place, depth):
        fields = new.get("properties", {})
        for name, field in old.get("properties", {}).items():
            at = f"{place}.{name}"
            yield from self.dropped(field, fields[name], at, depth) if name in fields else [f"{at} is gone"]
        if "items" in old:
            yield from self.dropped(old["items"], new.get("items", {}), f"{place}[]", depth)


def _is_open(schema):
    """It says nothing of the content, or stands for a file."""
    return schema.get("type") in (None, "object") or schema.get("format") == "binary"


def _options(schema, document):
    """The schema as alternatives with one type each. OpenAPI 3.0 and 3.1 spell these differently."""
    rest = {k: v for k, v in schema.items() if k not in ("$ref", "allOf", "anyOf", "oneOf", "nullable")}
    if "$ref" in schema:
        target = document
        for part in schema["$ref"].split("/")[1:]:
            target = target[part]
        found = _options(target | rest, document)
    elif "allOf" in schema:
        found = [rest]
        for part in schema["allOf"]:
            found = [_merged(one, other) for one in found for other in _options(part, document)]
    elif union := schema.get("anyOf") or schema.get("oneOf"):
        found = [_merged(rest, option) for part in union for option in _options(part, document)]
    elif isinstance(schema.get("type"), list):
        found = [rest | {"type": name} for name in schema["type"]]
    else:
        found = [rest]
    return [*found, {"type": "null"}] if schema.get("nullable") else found


def _merged(one, other):
    merged = one | other
    if "properties" in merged:
        merged["properties"] = one.get("properties", {}) | other.get("properties", {})
        merged["required"] = [*one.get("required", ()), *other.get("required", ())]
    return merged


def _takes_type(wide, narrow):
    pair = wide.get("type"), narrow.get("type")
    return None in pair or pair[0] == pair[1] or pair == ("number", "integer")


def _stricter(old, new):
    for names, sign in (((*_LOWER, "exclusiveMinimum"), 1), ((*_UPPER, "exclusiveMaximum"), -1)):
        yield from (n for n in names if n in new and (n not in old or sign * new[n] > sign * old[n]))
    yield from (name for name in ("pattern", "multipleOf") if name in new and new[name] != old.get(name))
    was, now = (side.get("enum", [side["const"]] if "const" in side else None) for side in (old, new))
    if now is not None and (was is None or any(value not in now for value in was)):
        yield "list of values"


def broken_operations(old, new):
    """Of two OpenAPI documents."""
    schemas = Schemas(old, new)
    for path, methods in old["paths"].items():
        for method, was in methods.items():
            place, now = (
                f"{method.upper()} {path.removeprefix('/api/v1/')}",
                new["paths"].get(path, {}).get(method),
            )
            if now is None:
                yield f"{place} is gone"
                continue
            yield from _broken_query(was, now, place)
            yield from _broken_body(schemas, was.get("requestBody", {}), now.get("requestBody", {}), place)
            yield from _broken_replies(schemas, was["responses"], now["responses"], place)


def _broken_query(was, now, place):
    old, new = ({p["name"]: p.get("required", False) for p in op.get("parameters", ())} for op in (was, now))
    yield from (f"{place} takes no ?{name}" for name in old if name not in new)
    yield from (f"{place} needs ?{name}" for name, needed in new.items() if needed and not old.get(name))


def _broken_body(schemas, was, now, place):
    old, new = was.get("content", {}), now.get("content", {})
    if now.get("required") and not old:
        yield f"{place} needs a body"
    for kind, body in old.items():
        is_json = kind == "application/json"
        schema = body["schema"] if is_json else schemas.as_form(body["schema"])
        if schema and kind in new:
            yield from schemas.narrowed(
                schema, new[kind]["schema"], f"{place} {'body' if is_json else 'form'}"
            )
        elif schema:
            yield f"{place} takes no {kind}"


def _broken_replies(schemas, was, now, place):
    for status, reply in was.items():
        if status not in now:
            yield f"{place} has no reply {status}"
        elif schema := reply.get("content", {}).get("application/json", {}).get("schema"):
            today = now[status].get("content", {}).get("application/json", {}).get("schema", {})
            yield from schemas.dropped(schema, today, f"{place} reply")
