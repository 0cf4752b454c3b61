"""The manual's method from outside the package, with all that it is promised."""

import importlib
import json
import math
import os
import pickle
import re
import subprocess
import sys
from pathlib import Path

import pytest

import fishwidgets as fw
from fishwidgets.analysis import registry
from fishwidgets.ui import Example, MethodWidget, Number
from tests.ui.stand_in import Visitor

ROOT = Path(__file__).parents[2]
CODE = re.search(r"```python\n(.*?)```", (ROOT / "docs/own-method.md").read_text("utf-8"), re.S)[1]


@pytest.fixture
def heincke(tmp_path, monkeypatch):
    (tmp_path / "my_heincke.py").write_text(CODE, encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(registry, "_registered", {})
    yield importlib.import_module("my_heincke").Heincke
    del sys.modules["my_heincke"]


def test_it_has_the_workbench_saving_uncertainty_and_a_script(heincke, tmp_path):
    visitor = Visitor(fw.Workbench()["heincke"]).set("first_age", "2")
    for tab, _ in visitor.parts["panel"]["tabs"]:
        assert "empty" not in visitor.ask("look", tab=tab).parts["panel"]
    assert b"age,count" in visitor.ask("download", format="template", table="data").downloaded
    widget, namespace = visitor.widget, {}
    assert widget.uncertainty.bootstrap(50).summary.se[0] > 0
    exec(widget.script, namespace)
    widget.save(tmp_path / "work.json")
    copies = [heincke(tmp_path / "work.json"), pickle.loads(pickle.dumps(widget.analysis))]
    for result in (namespace["result"], *(each.result for each in copies)):
        assert result.estimates == {"z": pytest.approx(math.log(80 / 40))}


def test_an_entry_point_gives_it_the_command_line_and_a_broken_one_stops_nothing(tmp_path):
    (tmp_path / "my_heincke.py").write_text(
        re.sub(r"@fishwidgets.register\n|\nprint.*", "", CODE), "utf-8"
    )
    (info := tmp_path / "mine-1.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: mine\nVersion: 1\n")
    (info / "entry_points.txt").write_text(
        "[fishwidgets.methods]\nx = gone:X\nh = my_heincke:Heincke\n"
    )
    ran = subprocess.run(
        [sys.executable, "-m", "fishwidgets", "run", "heincke", "--json"],
        env=os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)])},
        capture_output=True,
        text=True,
        check=True,
    )
    assert json.loads(ran.stdout)["estimates"]["z"] == pytest.approx(math.log(2))
    assert "gone:X" in ran.stderr


def test_an_example_may_be_a_path(heincke, tmp_path):
    (tmp_path / "ages.csv").write_text("Age;N\n1;30\n2;10\n")
    from_file = type("FromFile", (heincke,), {"examples": (Example(tmp_path / "ages.csv"),)})
    assert from_file().result.z == pytest.approx(math.log(4))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"title": None, "sampling": None}, "`title`.*`sampling`"),
        ({"draw": MethodWidget.draw}, "`draw"),
        ({"headline": ("m",)}, "`m`, which is not an estimate"),
        ({"k": Number(fw.core.glossary.K)}, "no argument `k`"),
        ({"examples": (Example(linf=3),)}, "`linf`, which is not an input"),
    ],
)
def test_a_declaration_that_lacks_something_says_what(heincke, changes, cause):
    with pytest.raises(TypeError, match=cause):
        type("Faulty", (heincke,), changes)


def test_a_name_of_the_package_cannot_be_taken(heincke):
    with pytest.raises(fw.InputError, match="another `name`"):
        fw.register(type("Mine", (heincke,), {"name": "vpa"}))
