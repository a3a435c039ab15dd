"""`/v1/batch/verdicts` answers a part of what the batch does."""

from tests.support.client import codes, rows
from tests.support.designs import CAM_LEVER, SCREW, q, without
from tests.support.workbooks import records

TABLE = "Part,Torque (Nm),Thread,Grade\nA,15,M8,8.8\n\nB,35,M8,8.8\nC,,M8,\n"


def test_each_item_has_its_verdict_or_its_error(api):
    screws = [SCREW | {"grade": "8.8", "torque": q(n, "Nm")} for n in range(40)]
    items = [{"id": str(n), "screw": screw} for n, screw in enumerate(screws)]
    items.append({"cam_lever": CAM_LEVER})
    whole, brief = (api(path, items, units="us") for path in ("batch", "batch/verdicts"))
    for item, verdict in zip(whole.pop("items"), brief.pop("items"), strict=True):
        if result := item.pop("screw", None) or item.pop("cam_lever", None):
            names = result.keys() & {"verdict", "clamping_force", "governing_check"}
            item |= {name: result[name] for name in names} | {"warning_codes": codes(result)}
        assert ("reason" in verdict) == (item.get("verdict") == "unchecked")
        assert without(verdict, "reason") == item
    assert brief == whole
    assert all(brief["verdicts"].values())


def test_as_a_table_whose_rows_go_by_their_numbers(http):
    def post(form):
        url = f"/v1/batch/verdicts?model=screw&format={form}"
        return http.post(url, content=TABLE, headers={"Content-Type": "text/csv"})

    holds, yields, unread = rows(post("csv").text)
    assert holds == {
        "model_version": "screw 1.3.0",
        "id": "Row 2",
        "verdict": "pass",
        "clamping_force [N]": "9375.0",
        "governing_check": "screw_strength",
        "warning_codes": "",
        "error": "",
        "reason": "",
        "warnings": "",
    }
    assert (yields["id"], yields["warning_codes"]) == ("Row 4", "check_failed | screw_overloaded")
    assert (unread["verdict"], unread["error"][:14]) == ("", "torque: Row 5,")
    lines = [list(record.values())[:3] for record in records(post("xlsx").content)]
    assert lines == [["pass", "Row 2", 9375], ["fail", "Row 4", 21875], ["error", "Row 5", ""]]
