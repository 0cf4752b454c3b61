"""The Uncertainty tab: its form, running an analysis in the background, and showing it."""

import base64
from typing import Any

from ..analysis import exports
from ..analysis.uncertainty import KINDS, Settings
from ..core.errors import InputError
from ..core.uncertainty import Study
from .page_state import PageState
from .tabs import frame_page

_PURPOSES = {
    "sensitivity": "Changes one parameter at a time, by up to 40%, to show which matters most.",
    "jackknife": "Leaves out one observation at a time, to show which matters most.",
    "bootstrap": "Draws the sample again many times, to show how much the estimates owe to chance.",
    "monte_carlo": "Draws uncertain parameters many times. Give each a range (28 to 33) or a CV (10%).",
}
_HEADINGS = {"se": "Standard error", "lower": "Lower 95%", "upper": "Upper 95%"}


class UncertaintyTab:
    def __init__(self, page: PageState) -> None:
        self._page = page
        self._picture: tuple[Any, dict[str, str]] = (None, {})

    @property
    def _kind(self) -> str:
        widget = self._page.widget
        usual = next((kind for kind in KINDS if not self._why_not(kind)), "sensitivity")
        return self._page.study_form.get("kind") or next(iter(widget.entries.uncertainty), usual)

    def _why_not(self, kind: str) -> str:
        widget = self._page.widget
        if kind == "jackknife":
            return widget.sampling.why_no_jackknife(widget.arguments())
        if kind == "bootstrap":
            return widget.sampling.why_no_bootstrap(widget.arguments())
        return "" if widget.uncertainty.parameters() else "No numeric parameter has been entered."

    def _joint_sources(self) -> dict[str, dict[str, list[float]]]:
        """Draws from other open methods, and those that came with a reopened analysis."""
        page = self._page
        kept = page.widget.entries.uncertainty.get("monte_carlo", {})
        sources = (
            {kept.get("joint_from", "Earlier draws"): kept["joint"]} if kept.get("joint") else {}
        )
        return sources | (page.hub.joint_draws(page.widget) if page.hub else {})

    def _fields(self, kind: str) -> dict[str, str]:
        widget = self._page.widget
        kept = widget.entries.uncertainty.get(kind, {})
        fields = {"replicates": str(kept.get("replicates", widget.uncertainty.default_replicates))}
        fields["seed"] = str(kept.get("seed", 1))
        fields["joint"] = kept.get("joint_from", "Earlier draws") if kept.get("joint") else ""
        fields |= {
            f"vary.{n}": kept.get("vary", {}).get(n, "") for n in widget.uncertainty.parameters()
        }
        return {key: self._page.study_form.get(key, text) for key, text in fields.items()}

    def _settings(self, kind: str) -> Settings:
        fields = self._fields(kind)
        settings: dict[str, Any] = {"replicates": fields["replicates"], "seed": fields["seed"]}
        if kind == "monte_carlo":
            vary = {key[5:]: text for key, text in fields.items() if key.startswith("vary.")}
            settings["vary"] = {name: text for name, text in vary.items() if text.strip()}
            if joint := self._joint_sources().get(fields["joint"]):
                settings |= {"joint": joint, "joint_from": fields["joint"]}
        return self._page.widget.uncertainty.completed(kind, settings)

    def run(self) -> None:
        kind, uncertainty = self._kind, self._page.widget.uncertainty
        self._page.study_form["kind"], self._page.study_error = kind, ""
        try:
            settings = self._settings(kind)
            work = uncertainty.work(kind, settings)
        except InputError as error:
            self._page.study_error = str(error)
            return

        def attempt() -> Study | InputError:
            try:
                return work()
            except InputError as error:
                return error

        def finish(outcome: Study | InputError) -> None:
            if isinstance(outcome, InputError):
                self._page.study_error = str(outcome)
            else:
                uncertainty.keep(kind, settings, outcome)

        self._page.start(KINDS[kind], attempt, finish)

    def content(self) -> dict[str, Any]:
        page, widget = self._page, self._page.widget
        if page.valid_result is None:
            return {"empty": "There are no results for the present entries."}
        kind = self._kind
        study = widget.uncertainty.finished(kind)
        reopened = study is None and kind in widget.entries.uncertainty
        if reopened and page.job is None and not (page.paused or self._page.study_error):
            self._page.study_form = {"kind": kind}
            self.run()
        return {
            "kind": kind,
            "kinds": list(KINDS.items()),
            "purpose": _PURPOSES[kind],
            "reason": self._why_not(kind),
            "fields": self._described_fields(kind),
            "error": self._page.study_error,
            "study": None if study is None or study.draws.empty else self._shown(study),
        }

    def _described_fields(self, kind: str) -> list[dict[str, Any]]:
        widget, texts = self._page.widget, self._fields(kind)
        labels: dict[str, str] = {}
        if kind == "monte_carlo":
            for name in widget.uncertainty.parameters():
                term = widget.inputs()[name].term
                labels[f"vary.{name}"] = f"{term.label} {widget.unit(term)}".strip()
        if kind in ("bootstrap", "monte_carlo"):
            labels |= {"replicates": "Replicates", "seed": "Seed"}
        fields: list[dict[str, Any]] = [
            {"key": k, "label": label, "value": texts[k]} for k, label in labels.items()
        ]
        if kind == "monte_carlo" and (sources := self._joint_sources()):
            choices = [
                ["", "None"],
                *([title, f"{title}: {', '.join(d)}"] for title, d in sources.items()),
            ]
            fields.insert(
                0,
                {
                    "key": "joint",
                    "label": "Joint draws",
                    "value": texts["joint"],
                    "choices": choices,
                },
            )
        return fields

    def _shown(self, study: Study) -> dict[str, Any]:
        widget = self._page.widget
        labels = {item.name: item.term.label for item in widget.result.described()}
        name = self._page.study_form.get("estimate", "")
        name = name if name in study.draws else exports.leading_estimate(widget.analysis, study)
        width = min(self._page.size.width, 760)
        if self._picture[0] != (study, name, width):
            figure, description = exports.study_figure(widget.analysis, study, name, width)
            png = base64.b64encode(figure.as_bytes("png")).decode()
            self._picture = (study, name, width), {"png": png, "description": description}
        table = study.summary
        if study.kind == "sensitivity":
            measures = study.details["d_measures"][1]
            table = measures[measures.estimate == name].drop(columns="estimate").round(2)
            table = table.assign(parameter=[widget.inputs()[p].term.label for p in table.parameter])
        else:
            table = table.assign(estimate=table.estimate.map(labels))
        table = table.rename(columns=lambda c: _HEADINGS.get(c, c.replace("_", " ").capitalize()))
        return self._picture[1] | {
            "estimate": name,
            "estimates": [[key, labels[key]] for key in study.draws.columns],
            "summary": study.description,
            "warnings": list(study.warnings),
            "frame": frame_page(table, digits=4),
        }
