"""The one way in which the course builds sliders."""

import base64
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import ipywidgets as widgets

from spcnb._core import markup
from spcnb._plots import Easel, Plot

Bundle: TypeAlias = dict[str, object]  # an output, or its metadata

# Where the kernel has been stopped, JupyterLab's plain Run All starts one and runs nothing.
_REVIVE = "If the controls are missing or do not respond, press ▶▶ above to run all again."
_STYLE = f"<style>{(Path(__file__).parent / 'live.css').read_text('utf-8')}</style>"


@dataclass(frozen=True)
class Control:
    """What `slider` returns."""

    label: str
    values: tuple[Any, ...]
    start: Any


def slider(label: str, values: Iterable[Any], start: Any = None) -> Control:
    """A control that steps through `values`, from `start` or the first. Words become a menu.

    Examples
    --------
    >>> slider("window", [20, 50, 100], start=50)
    Control(label='window', values=(20, 50, 100), start=50)
    """
    stops = tuple(round(v, 10) + 0 if isinstance(v, float) else v for v in map(_plain, values))
    if not stops or (start is not None and start not in stops):
        raise ValueError(f"the slider {label!r} must start at one of its values, not at {start!r}")
    return Control(label, stops, stops[0] if start is None else stops[stops.index(start)])


def _plain(value: Any) -> Any:
    return value.item() if hasattr(value, "item") else value


def live_box(children: list[widgets.Widget]) -> widgets.VBox:
    style = widgets.HTML(_STYLE, layout={"display": "none"})
    return widgets.VBox([style, *children]).add_class("spcnb-live")


class Live:
    """Shows widgets, and under them how to bring them back once their kernel has gone."""

    _shown_as: str  # put in the output's metadata, where the book looks for it

    def _repr_mimebundle_(self, **_: object) -> Bundle | tuple[Bundle, Bundle]:
        raise NotImplementedError

    def _ipython_display_(self) -> None:
        from IPython.display import display

        shown = self._repr_mimebundle_()
        data, metadata = shown if isinstance(shown, tuple) else (shown, {})
        display(data, metadata=metadata | {"spcnb": {"kind": self._shown_as}}, raw=True)
        line = f'<small class="spcnb-revive">{_REVIVE}</small>'
        display({"text/html": line, "text/plain": _REVIVE}, raw=True)


def with_picture(box: widgets.Widget, png: bytes, text: str) -> Bundle:
    """One output that is live under a kernel, and a picture without one, as on GitHub."""
    view = {"model_id": box.model_id, "version_major": 2, "version_minor": 0}
    picture = {"image/png": base64.b64encode(png).decode()} if png else {}
    return {"application/vnd.jupyter.widget-view+json": view, **picture, "text/plain": text}


class Panel(Live):
    """A plot that is redrawn when its controls move. Make one with `panel`.

    Attributes
    ----------
    controls : dict of Control
    """

    _shown_as = "panel"

    def __init__(self, draw: Callable[..., Plot], controls: dict[str, Control]) -> None:
        self._draw = draw
        self.controls = controls
        self._easel = Easel()

    def render(self, **values: object) -> bytes:
        """The PNG for these values, with the other controls at their start."""
        return self._easel.png(self._plot(**values))

    def _plot(self, **values: object) -> Plot:
        starts = {name: control.start for name, control in self.controls.items()}
        return self._draw(**(starts | values))

    def _widget(self, first: Plot | None = None) -> widgets.VBox:
        """New widgets each time, so that no two views share any state."""
        inputs = {name: _input(control) for name, control in self.controls.items()}
        first = first or self._plot()
        layout = {"width": "880px", "max_width": "100%"}
        # An image widget has no alt, and one with a tooltip fails to draw in JupyterLab.
        image = widgets.Image(value=self._easel.png(first), format="png", layout=layout)
        message = widgets.HTML()

        def redraw(_: object) -> None:
            try:
                image.value = self.render(**{name: w.value for name, w in inputs.items()})
                message.value = ""
            except ValueError as error:  # JupyterLab would bury it in its log
                message.value = markup.as_html(f"Not redrawn: {error}")

        for widget in inputs.values():
            widget.observe(redraw, "value")
        row = widgets.HBox(list(inputs.values()), layout={"flex_flow": "row wrap"})
        return live_box([row, message, image])

    def _repr_mimebundle_(self, **_: object) -> Bundle | tuple[Bundle, Bundle]:
        first = self._plot()
        box = self._widget(first)
        data = with_picture(box, bytes(box.children[-1].value), repr(self))
        return (data, {"image/png": {"alt": first.alt}}) if first.alt else data

    def __repr__(self) -> str:
        return f"<Panel of {', '.join(control.label for control in self.controls.values())}>"


def _input(control: Control) -> widgets.Widget:
    common = {
        "value": control.start,
        "description": control.label,
        "style": {"description_width": "135px"},
        "layout": {"width": "400px"},
    }
    if isinstance(control.start, str):
        return widgets.Dropdown(options=control.values, **common)
    options = [(f"{value:g}", value) for value in control.values]
    return widgets.SelectionSlider(options=options, continuous_update=True, **common)


def panel(draw: Callable[..., Plot], **controls: Control) -> Panel:
    """Give `draw` a control for each of its arguments.

    Pass anything else that it needs as a default argument, and fix its seed: the picture then
    depends on the controls alone, whatever other cells do later.

    Examples
    --------
    >>> from spcnb.teaching import plots
    >>> line = panel(lambda b: plots.lines([0, 1], {"y": [0, b]}), b=slider("slope", [1, 2]))
    >>> line.render(b=2) == line.render()
    False
    """
    return Panel(draw, controls)
