import threading
from typing import ClassVar

import numpy as np
import pytest

from fishwidgets import LengthCatchCurve, LengthIndicators, Vpa, datasets
from fishwidgets.core import mortality
from fishwidgets.core.progress import report_progress
from fishwidgets.ui import Numbers
from tests.ui.stand_in import Visitor

MINE = "length_lower,count\n" + "".join(
    f"{10 * i},{n}\n" for i, n in enumerate([9, 200, 120, 60, 25, 8], 5)
)


@pytest.fixture
def visitor():
    return Visitor(LengthCatchCurve())


def test_text_that_is_no_number_stays_in_its_box_and_the_result_goes_out_of_date(visitor):
    visitor.set("k", "o.5")
    assert (visitor.control("k")["text"], visitor.stale) == ("o.5", True)
    assert visitor.messages("error") == ["K must be a number, but is 'o.5'."]
    assert "no result to export" in visitor.ask("download", format="xlsx").messages("error")[1]
    assert not visitor.set("k", "0,5").stale


def test_a_value_outside_the_slider_widens_it_and_is_not_rounded(visitor):
    control = visitor.set("k", "7.123456789").control("k")
    assert visitor.widget.k == 7.123456789 <= control["max"]
    assert visitor.set("k", "1").control("k")["max"] == control["max"]
    assert visitor.set("k", "-3").control("k")["min"] > 0


def test_own_data_flag_the_example_values_until_set_or_confirmed(visitor):
    visitor.set("first_length", "15").open(MINE)
    assert visitor.widget.first_length is None
    assert visitor.control("linf")["max"] > 110
    visitor.set("linf", "130")
    assert "K and M are from the example" in visitor.messages("warning")[0]
    assert b"from the example" in visitor.ask("download", format="csv").downloaded
    assert b"from the example" in visitor.ask("download", format="html").downloaded
    assert "from the example" in visitor.widget.script
    assert "from the example" in visitor.widget.figure.get_suptitle()
    visitor.ask("confirm", name="k")
    assert (visitor.control("k")["flagged"], visitor.control("m")["flagged"]) == (False, True)
    assert not any("example" in text for text in visitor.ask("confirm").messages())


def test_an_examples_list_by_age_becomes_one_flagged_value_for_another_matrix():
    visitor = Visitor(Vpa()).open("age,2001,2002,2003\n1,90,80,70\n2,50,40,45\n")
    assert not visitor.stale
    assert visitor.control("terminal_f")["flagged"]
    assert isinstance(visitor.widget.terminal_f, float)


def test_a_slider_for_each_label_keeps_its_value_when_the_table_grows():
    class WithSliders(Vpa):
        m = Numbers(Vpa.m.term, per="age", labels=Vpa.m.labels, sliders=True, default=0.2)

    visitor = Visitor(WithSliders({"age": [2, 3], "catch": [9, 5]}, terminal_f=0.5))
    assert visitor.set("m/3", "0.4").widget.m == (0.2, 0.4)
    visitor.ask("paste", b"1\t20", table="data", row=3, column=0)
    assert (visitor.widget.m, visitor.control("m/3")["text"]) == ((0.2, 0.2, 0.4), "0.4")


def test_a_block_pasted_over_the_example_replaces_all_of_it(visitor):
    visitor.ask("paste", b"10\t200\r\n12\t100\r\n14\t50\r\n", table="data", row=1, column=0)
    assert visitor.rows == [["length_lower", "count"], ["10", "200"], ["12", "100"], ["14", "50"]]
    visitor.ask("paste", b"40\tx\n20\t\n5\ty\n", table="data", row=3, column=1)
    assert visitor.rows[3:] == [["14", "40", "x"], ["", "20", ""], ["", "5", "y"]]
    assert "Row 5" in visitor.messages("error")[0]


def test_rows_and_columns_are_added_and_removed(visitor):
    def change(kind, row=0, column=0):
        return np.shape(
            visitor.ask("shape", table="data", change=kind, row=row, column=column).rows
        )

    assert [change("add_row", 3), change("add_column"), change("remove_column", 0, 1)] == [
        (14, 2),
        (14, 3),
        (14, 2),
    ]
    assert change("remove_row", 13) == (13, 2)
    assert visitor.widget.result.last_length == 25


def test_loading_over_edits_can_be_undone(visitor):
    visitor.ask("cell", table="data", row=5, column=1, text="150").set("k", "0.7")
    edited = visitor.widget.result.z
    visitor.ask("example", name="banded_grouper").open(MINE).ask("undo").ask("undo")
    assert (visitor.widget.result.z, visitor.rows[5][1]) == (edited, "150")


def test_an_ambiguous_file_comes_with_the_control_that_settles_it(visitor):
    visitor.open(
        datasets.load("banded_grouper")
        .assign(count=lambda t: t["count"].map("{},000".format))
        .to_csv(sep="\t", index=False)
    )
    assert visitor.parts["status"]["messages"][0]["setting"]["key"] == "decimal"
    visitor.ask("option", table="data", key="decimal", value="comma")
    assert visitor.widget.result.z == pytest.approx(1.87019, abs=5e-6)


def test_a_file_that_cannot_be_opened_changes_nothing(visitor):
    before = visitor.rows
    assert "cannot be read" in visitor.open(b"PK\x03\x04", "cut.xlsx").messages("error")[0]
    assert (visitor.rows, visitor.stale) == (before, False)


def test_clicks_leave_a_point_out_put_it_back_and_extend_the_range(visitor):
    def click(text):
        point = next(p for p in visitor.parts["plot"]["points"] if text in p["text"])
        return visitor.ask("click", x=point["x"], y=point["y"]).widget

    assert click("18–20").excluded == (19,)
    assert click("18–20").excluded == ()
    assert click("10–12").result.first_length == 11


def test_axes_hold_still_for_a_small_move_and_refit_for_a_large_one(visitor):
    def age_limits():
        return visitor.parts["plot"]["axes"][0]["x"]["limits"]

    first = age_limits()
    visitor.set("k", "0.6")
    assert age_limits() == first
    visitor.set("k", "0.1")
    assert age_limits()[1] > visitor.widget.result.relative_age.max()


def test_slow_work_shows_progress_and_can_be_cancelled():
    may_finish = threading.Event()

    def slow(data, **arguments):
        while not may_finish.wait(0.01):
            report_progress(0.5)
        return mortality.length_catch_curve(data, **arguments)

    class Slow(LengthCatchCurve):
        function: ClassVar = slow

        def is_slow(self):
            return True

    visitor = Visitor(Slow())
    job = visitor.widget.page.job
    assert visitor.parts["progress"]["label"] == "Calculating"
    assert "stopped" in visitor.ask("cancel").messages()[0]
    job.thread.join()
    may_finish.set()
    assert not visitor.ask("resume").wait().stale
    assert visitor.parts["progress"] is None


def test_a_drag_keeps_hold_of_what_it_began_on_and_is_undone_at_once():
    visitor = Visitor(LengthIndicators())
    visitor.drag(0, (18, 100), (20, 100), (30, 100), (25, 100))
    assert (visitor.widget.l50, visitor.widget.linf) == (25, 30.9)
    assert visitor.ask("undo").widget.l50 == 18
    assert not visitor.parts["header"]["canUndo"]
