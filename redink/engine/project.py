"""The dbt project's models and seeds, rendered only when asked for and kept between runs.

The cache is one JSON file in the user's cache folder. It holds the SQL that the default vars give, and any
change to the project voids it. A model that reads a var which the user set is rendered each time.
"""

import hashlib
import json
import os
import re
import threading
from collections.abc import Callable, Container, Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from redink.engine import seeds
from redink.errors import RedinkError
from redink.locations import cache_dir, project_dir
from redink.outputs import write_whole

if TYPE_CHECKING:
    from redink.engine.rendering import Call, Renderer

_FOLDERS = ("macros", "models", "python_models", "seeds", "tests/data")
_PYTHON_REF = re.compile(r"""dbt\.ref\(\s*"redink",\s*["'](\w+)["']""")
_MOST_FACTS = 2000


@dataclass
class Node:
    """`kind` is seed, python, table, view, ephemeral or disabled. `columns` are a seed's or a contract's.

    `rows_from` is a model's own word, in its `meta`, that it has no rows unless one of these tables has some.
    A table may be followed by `where` and a condition.
    """

    name: str
    kind: str
    schema: str
    sql: str = ""
    columns: dict[str, str] = field(default_factory=dict)
    declared_types: dict[str, str] = field(default_factory=dict)
    parents: list[str] = field(default_factory=list)
    variables: list[str] = field(default_factory=list)
    rows_from: list[str] = field(default_factory=list)

    @property
    def relation(self) -> str:
        return f"{self.schema}.{self.name}"


class Project:
    """`variables` override those of dbt_project.yml."""

    def __init__(self, variables: Mapping[str, Any] | None = None, root: Path | None = None) -> None:
        self.root = root or project_dir()
        self.overrides = dict(variables or {})
        self._all_files = [
            Path(parent, name)
            for folder in _FOLDERS
            for parent, _, names in sorted(os.walk(self.root / folder))
            for name in sorted(names)
            if name.endswith((".sql", ".py", ".csv", ".yml"))
        ]
        self._macro_files = [file for file in self._all_files if file.is_relative_to(self.root / "macros")]
        self.files = {
            file.stem: file
            for file in self._all_files
            if file.suffix != ".yml" and file not in self._macro_files
        }
        self.extended_seeds: dict[str, Path] = {}  # the files that stand in for the project's own
        self._nodes: dict[str, Node] = {}
        self._lock = threading.RLock()
        self._cache_file = cache_dir() / "sql" / f"{_digest([os.fsencode(self.root)])}.json"
        self._cache = self._read_cache()
        self._has_news = False

    @property
    def variables(self) -> dict[str, Any]:
        return dict(self._cache["vars"]) | self.overrides

    @property
    def default_variables(self) -> dict[str, Any]:
        return dict(self._cache["vars"])

    @property
    def seeds(self) -> dict[str, Path]:
        return {name: file for name, file in self.files.items() if file.suffix == ".csv"}

    def models(self) -> list[str]:
        """Every enabled model and seed."""
        names = [name for name, file in self.files.items() if not file.is_relative_to(self.root / "tests")]
        return [name for name in names if self.node(name).kind != "disabled"]

    def node(self, name: str) -> Node:
        if name not in self._nodes:
            saved = self._cache["nodes"].get(name)
            node = (
                Node(**saved) if saved and not self._is_overridden(saved["variables"]) else self._make(name)
            )
            if not saved and not self._is_overridden(node.variables):
                self._cache["nodes"][name], self._has_news = asdict(node), True
            self._nodes[name] = node
        return self._nodes[name]

    def with_ancestors(self, names: Iterable[str], known: Container[str] = ()) -> list[Node]:
        """These nodes and all that they read, parents first, but for the `known` ones and what only they read."""
        found: dict[str, Node] = {}

        def visit(name: str, path: tuple[str, ...]) -> None:
            if name in path:
                raise RedinkError(f"These models read each other: {' -> '.join((*path, name))}.")
            if name not in found and name not in known:
                for parent in self.node(name).parents:
                    visit(parent, (*path, name))
                found[name] = self.node(name)

        for name in names:
            visit(name, ())
        return list(found.values())

    def full_sql(self, node: Node) -> str:
        """A node's SQL, with the ephemeral models that it reads as CTEs."""
        ctes: dict[str, str] = {}

        def gather(reader: Node) -> None:
            for parent in map(self.node, reader.parents):
                if parent.kind == "ephemeral":
                    gather(parent)
                    ctes[parent.name] = f"{parent.name} as (\n{parent.sql}\n)"

        gather(node)
        return f"with {', '.join(ctes.values())} select * from (\n{node.sql}\n)" if ctes else node.sql

    def render(self, text: str, call: "Call", **names: Any) -> str:
        with self._lock:
            return self._renderer.render(text, call, **names)

    def remembered(self, question: str, find: Callable[[], str]) -> str:
        """An answer that depends only on the question and the project, and never on the user's data."""
        key = _digest([question.encode(errors="replace")])
        if key not in self._cache["facts"]:
            self._cache["facts"][key], self._has_news = find(), True
        return str(self._cache["facts"][key])

    def save(self) -> None:
        """Keep what was rendered. A cache that cannot be written only costs the next run time."""
        if self._has_news:
            self._has_news = False
            self._cache["facts"] = dict(list(self._cache["facts"].items())[-_MOST_FACTS:])
            with suppress(OSError):
                write_whole(self._cache_file, json.dumps(self._cache, default=str))

    def _read_cache(self) -> dict[str, Any]:
        files = [self.root / "dbt_project.yml", self.root / "profiles.yml", *self._all_files]
        files += sorted(Path(__file__).parent.glob("*.py"))
        contents = [part for file in files for part in (os.fsencode(file), file.read_bytes())]
        version = _digest([duckdb.__version__.encode(), *contents])
        with suppress(OSError, ValueError, LookupError, TypeError):
            saved: dict[str, Any] = json.loads(self._cache_file.read_bytes())
            if saved["version"] == version:
                return saved
        profile = _read_yaml(self.root / "profiles.yml")["redink"]["outputs"]["duckdb"]
        return {
            "version": version,
            "vars": self._settings["vars"]["redink_defaults"],
            "duckdb": profile["config_options"] | profile["settings"],
            "nodes": {},
            "facts": {},
        }

    @property
    def duckdb_options(self) -> dict[str, Any]:
        return dict(self._cache["duckdb"])

    def _is_overridden(self, variables: list[str]) -> bool:
        return any(name in self.overrides or name in self.extended_seeds for name in variables)

    def extend_seeds(self, files: Mapping[str, Path]) -> None:
        self.extended_seeds |= files
        self._nodes.clear()

    def _seed_rows(self, name: str) -> list[dict[str, Any]]:
        file = self.extended_seeds.get(name, self.files[name])
        return seeds.typed_rows(file, self.node(name).declared_types)

    def _make(self, name: str) -> Node:
        if name not in self.files:
            raise RedinkError(f"The project has no model or seed called {name}.")
        file, config = self.files[name], self._config(name)
        node = Node(name, "seed", config.get("schema", "main"))
        if file.suffix == ".csv":
            node.declared_types = config.get("column_types", {})
            node.columns = seeds.column_types(file, node.declared_types)
        elif file.suffix == ".py":
            node.kind = "disabled" if name == "stg_landing" else "python"  # only a host lands in a model
            node.rows_from = config.get("meta", {}).get("rows_from", [])
            node.parents = list(dict.fromkeys(_PYTHON_REF.findall(file.read_text(encoding="utf-8"))))
        else:
            self._rendered(node, file.read_text(encoding="utf-8"), config)
            if config.get("contract", {}).get("enforced"):
                described = self.properties.get(name, {}).get("columns", [])
                node.columns = {column["name"]: column["data_type"] for column in described}
        return node

    def _rendered(self, node: Node, text: str, config: dict[str, Any]) -> Node:
        from redink.engine.rendering import Call

        call = Call(node.relation)
        try:
            node.sql = self.render(text, call)
        except RedinkError:
            raise
        except Exception as error:
            error.add_note(f"While rendering {node.name}")
            raise
        config = config | call.config
        kind = config.get("materialized") if config.get("enabled", True) else "disabled"
        node.kind = kind if kind in ("view", "ephemeral", "disabled") else "table"
        node.schema = config.get("schema", node.schema)
        node.parents = list(dict.fromkeys(call.refs))
        node.variables = list(dict.fromkeys(call.variables))
        node.rows_from = config.get("meta", {}).get("rows_from", [])
        return node

    def _relation(self, name: str) -> str:
        node = self.node(name)
        return name if node.kind == "ephemeral" else node.relation

    def _config(self, name: str) -> dict[str, Any]:
        """What dbt_project.yml sets for a node's folders, and then its own YAML."""
        top, *folders, _ = self.files[name].relative_to(self.root).parts
        level = self._settings.get("seeds" if top == "seeds" else "models", {}).get("redink", {})
        config: dict[str, Any] = {}
        for step in (*folders, name, None):
            config |= {key[1:]: value for key, value in level.items() if key.startswith("+")}
            level = level.get(step) or {}
        return config | self.properties.get(name, {}).get("config", {})

    @cached_property
    def _settings(self) -> dict[str, Any]:
        return _read_yaml(self.root / "dbt_project.yml")

    @cached_property
    def _documents(self) -> list[dict[str, Any]]:
        return [_read_yaml(file) for file in self._all_files if file.suffix == ".yml"]

    @cached_property
    def properties(self) -> dict[str, dict[str, Any]]:
        """What the YAML files say of each model and seed."""
        lists = (document.get(kind) or [] for document in self._documents for kind in ("models", "seeds"))
        return {entry["name"]: entry for entries in lists for entry in entries}

    @cached_property
    def _renderer(self) -> "Renderer":
        from redink.engine.rendering import Renderer

        if "sources" not in self._cache:
            described = [source for document in self._documents for source in document.get("sources", [])]
            self._cache["sources"] = {each["name"]: each.get("schema", each["name"]) for each in described}
        macros = [file for file in self._macro_files if file.suffix == ".sql"]
        return Renderer(macros, self.variables, self._relation, self._cache["sources"], self._seed_rows)


def _read_yaml(file: Path) -> dict[str, Any]:
    import yaml

    return yaml.load(file.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader)) or {}


def _digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:24]
