"""A layer that reads its data as ggplot2's does, and may lie on its side."""

import contextlib
from collections.abc import Mapping, Sequence
from types import SimpleNamespace
from typing import Self

import numpy as np
import pandas as pd
import plotnine as p9
from plotnine.coords.coord import coord
from plotnine.facets.layout import Layout
from plotnine.layer import layer
from plotnine.mapping import Environment
from plotnine.mapping.aes import (
    ALL_AESTHETICS,
    POSITION_AESTHETICS,
    SCALED_AESTHETICS,
    aes_to_scale,
)
from plotnine.scales.scales import Scales
from plotnine.stats.stat import stat

from .._factors import factor
from .._values.converting import as_character
from . import looks
from .jittering import r_position
from .statistics import RWholeLine, r_statistic

_ENDS = ("", "min", "max", "end", "intercept", "min_final", "max_final")
_ACROSS = {f"{a}{end}": f"{b}{end}" for a, b in ("xy", "yx") for end in _ENDS}
for _name in ("lower", "middle", "upper"):
    _ACROSS |= {_name: f"x{_name}", f"x{_name}": _name}
_OF_ONE_VARIABLE = (p9.stat_bin, p9.stat_count, p9.stat_density, p9.stat_ecdf)
_OF_GROUPS = (p9.stat_boxplot, p9.stat_ydensity, p9.stat_summary)
_RANGES = (p9.geom_errorbar, p9.geom_linerange, p9.geom_pointrange, p9.geom_crossbar)


class Layer(layer):
    """One that lies on its side has x and y exchanged round each step that tells them apart."""

    is_sideways = False

    @classmethod
    def like(cls, other: layer) -> Self:
        """Take over one of plotnine's."""
        new = object.__new__(cls)
        new.__dict__.update(vars(other))
        given = new.geom._kwargs
        # plotnine gives a layer that was made from a statistic the position of its geom.
        if isinstance(given.get("stat"), stat) and "position" not in given:
            new.position = getattr(p9, f"position_{new.stat.params['position']}")()
        new.stat, new.position = r_statistic(new.stat, new.geom), r_position(new.position)
        if isinstance(new.stat, p9.stat_qq_line) and type(new.geom) is p9.geom_qq_line:
            new.geom = RWholeLine(**given)
        looks.set_defaults(new.geom, new.stat)
        return new

    def update_labels(self, plot: p9.ggplot) -> None:
        """Wait for `setup`, which knows what the layer inherits and which way it lies."""

    def setup(self, plot: p9.ggplot) -> None:
        super().setup(plot)
        # An empty stage takes away an aesthetic that would be inherited.
        written = p9.aes(**{k: v for k, v in self.mapping.items() if not _is_empty_stage(v)})
        if isinstance(self.geom, p9.geom_segment):
            given = written.keys() | self.geom.aes_params.keys()
            written.update(
                {
                    f"{k}end": written[k]
                    for k in written.keys() & {"x", "y"}
                    if f"{k}end" not in given
                }
            )
        values = {
            name: _evaluated(source, self.data, plot.environment)
            for name, source in written._starting.items()
        }
        self.data = _with_facets(_with_values(self.data, values), plot)
        self.mapping = written.copy()
        for name in values.keys() - written._calculated.keys() - written._scaled.keys():
            self.mapping[name] = _column_for(name)
        self.is_sideways = self._lies_sideways({n: self.data[_column_for(n)] for n in values})
        if self.is_sideways:
            self.stat.DEFAULT_AES = p9.aes(
                **{_ACROSS.get(name, name): v for name, v in self.stat.DEFAULT_AES.items()}
            )
        for name, value in values.items():
            if not pd.api.types.is_list_like(value):  # a constant has no title to give
                del written[name]
            elif not isinstance(written[name], str | p9.stage):
                written[name] = str(getattr(value, "name", None) or name)
        for mapping in (written, getattr(self.stat, "LABELS", self.stat.DEFAULT_AES)):
            plot.labels.add_defaults(p9.aes(**mapping).labels)

    def _lies_sideways(self, columns: Mapping[str, pd.Series]) -> bool:
        if isinstance(self.stat, _OF_ONE_VARIABLE):
            return "y" in columns and "x" not in columns
        if isinstance(self.stat, _OF_GROUPS) or isinstance(self.geom, p9.geom_bar):
            x, y = (columns.get(name) for name in "xy")
            return x is not None and not _is_discrete(x) and (y is None or _is_discrete(y))
        is_range = isinstance(self.geom, (*_RANGES, p9.geom_ribbon))
        return is_range and "xmin" in columns and "ymin" not in columns

    def _turn(self) -> None:
        if self.is_sideways:
            self.data = self.data.rename(columns=_ACROSS)

    def _seen(self, layout: Layout) -> Layout:
        def get_scales(panel: int) -> SimpleNamespace:
            scales = layout.get_scales(panel)
            return SimpleNamespace(x=scales.y, y=scales.x)

        return SimpleNamespace(get_scales=get_scales) if self.is_sideways else layout

    def compute_statistic(self, layout: Layout) -> None:
        self._turn()
        super().compute_statistic(self._seen(layout))
        self._turn()

    def setup_data(self) -> None:
        self._turn()
        super().setup_data()
        self._turn()

    def compute_position(self, layout: Layout) -> None:
        self._turn()
        super().compute_position(self._seen(layout))
        self._turn()

    def use_defaults(
        self, data: pd.DataFrame, aes_modifiers: dict[str, str], scales: Scales | None = None
    ) -> pd.DataFrame:
        # The keys of a legend come this way too.
        return looks.for_matplotlib(super().use_defaults(data, aes_modifiers, scales))

    def draw(self, layout: Layout, coord: coord) -> None:
        if self.is_sideways:
            coord = p9.coord_cartesian() if isinstance(coord, p9.coord_flip) else p9.coord_flip()
        self._turn()
        super().draw(layout, coord)
        self._turn()
        looks.shift_texts(layout.axs, self.zorder, self.geom.aes_params)


def sort_text(layers: Sequence[Layer], plot: p9.ggplot) -> None:
    """Give the text of each scale and each facet R's order, which ignores case, over all layers."""
    scaled = {name: aes_to_scale(name) for name in ALL_AESTHETICS}
    scales = {_column_for(k): scale for k, scale in scaled.items() if scale in SCALED_AESTHETICS}
    places: dict[str, list[tuple[pd.DataFrame, str]]] = {}
    for name, scale in (scales | {name: f"by {name}" for name in _facets_of(plot)}).items():
        places.setdefault(scale, []).extend((l.data, name) for l in layers if name in l.data)
    for columns in filter(None, places.values()):
        if all(pd.api.types.infer_dtype(data[name]) == "string" for data, name in columns):
            words = np.concatenate([data[name].dropna().unique() for data, name in columns])
            levels = factor(words.astype(object)).categories
            for data, name in columns:
                data[name] = pd.Categorical(data[name], levels)


def _column_for(aesthetic: str) -> str:
    return f"the aesthetic {aesthetic}"


def _is_discrete(column: pd.Series) -> bool:
    return column.dtype.kind not in "iufmM"


def _evaluated(source: object, data: pd.DataFrame, variables: Environment) -> object:
    if isinstance(source, str):
        return data[source] if source in data else variables.eval(source, data)
    return source(data) if callable(source) else source


def _facets_of(plot: p9.ggplot) -> list[str]:
    return [name for side in ("vars", "rows", "cols") for name in getattr(plot.facet, side, ())]


def _is_empty_stage(source: object) -> bool:
    return isinstance(source, p9.stage) and all(part is None for part in vars(source).values())


def _with_values(data: pd.DataFrame, values: Mapping[str, object]) -> pd.DataFrame:
    """Add the aesthetics as columns, so that they follow their rows into the panels."""
    columns = {
        name: pd.Series(value if pd.api.types.is_list_like(value) else [value]).reset_index(
            drop=True
        )
        for name, value in values.items()
    }
    size = len(data) if len(data.columns) else max(map(len, columns.values()), default=1)
    data = data.reset_index(drop=True).reindex(range(size))
    for name, column in columns.items():
        if len(column) not in (1, size):
            raise p9.exceptions.PlotnineError(
                f"The aesthetic {name} must have one value, or one for each of the {size} rows of "
                f"its layer's data; got {len(column)}."
            )
        column = column if len(column) == size else column.repeat(size).reset_index(drop=True)
        is_place = name in POSITION_AESTHETICS and column.dtype.kind in "iu"
        data[_column_for(name)] = column.astype(float) if is_place else _spelled(column)
    return data


def _with_facets(data: pd.DataFrame, plot: p9.ggplot) -> pd.DataFrame:
    """Make the columns of the facets such that their strips read as R's."""
    for name in _facets_of(plot):
        # A layer that lacks it is in every panel. plotnine sees to that only for a plain name.
        if name not in data and not name.isidentifier():
            if name in getattr(plot.data, "columns", ()):
                data = data.merge(plot.data[[name]].drop_duplicates(), how="cross")
            else:
                with contextlib.suppress(NameError):
                    data[name] = plot.environment.eval(name, data)
        if name not in data:
            continue
        column = _spelled(data[name])
        is_whole = column.dtype.kind == "f" and (column % 1 == 0).all()
        data[name] = column.astype(int) if is_whole else column
    return data


def _spelled(column: pd.Series) -> pd.Series:
    """Truth values are FALSE and TRUE, in legends and to a manual scale."""
    return pd.Series(as_character(column.to_numpy())) if column.dtype == bool else column
