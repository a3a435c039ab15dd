"""The page of a parts list."""

import os

from playwright.sync_api import expect

from tests.support.client import rows
from tests.support.commands import run
from tests.support.workbooks import records, workbook
from tests.system.browsing import (
    HOSTILE,
    PHONE,
    SCREW,
    assert_accessible,
    downloaded,
    drop,
    force,
    press,
)

LIST = (
    "Item,Part Number,Description,Torque (Nm)\n"
    "1,100-1,Washer M4,\n"
    "2,100-2,Hex bolt M8x30 8.8 Slickum,\n"
    "3,100-3,Socket screw M4x10 A2-70,5\n"
    "4,100-4,Socket screw M6x16,\n"
)


def row(page, part):
    return expect(page.get_by_role("row").filter(has=page.get_by_role("rowheader", name=part)))


def test_a_first_drop_gives_torques_and_a_rows_own_torque_leads(calculator):
    drop(calculator, "list.csv", LIST.encode())
    calculator.get_by_label("Metric").check()
    parts = expect(calculator.get_by_role("rowheader"))
    parts.to_have_text(["100-3", "100-4", "100-2", "100-1"])
    row(calculator, "100-3").to_contain_text("Socket screw M4x10 A2-70✕ FAILInstead:Torque to 1.60")
    row(calculator, "100-2").to_contain_text("PASSTorque to 20 ± 1 N·m")
    row(calculator, "100-2").to_contain_text("“slickum” was not understood")
    row(calculator, "100-1").to_have_text("100-1Washer M4No screw")
    row(calculator, "100-4").to_contain_text("NOT CHECKEDIt names no grade")
    assert_accessible(calculator, 1280)
    calculator.get_by_label("Grade, where").select_option("8.8")
    row(calculator, "100-4").to_contain_text("Torque to 8.3 ± 0.4 N·m")
    press(calculator, "PASS 2")
    parts.to_have_text(["100-2", "100-4"])

    answered = rows(downloaded(calculator, "button", "Download CSV").path().read_text("utf-8"))
    assert [each["given_torque_verdict"] for each in answered] == ["", "", "fail", ""]
    calculator.locator("#list").get_by_text("Title block for the sheet").click()
    calculator.get_by_label("Title", exact=True).fill("Chassis")
    package = downloaded(calculator, "button", "Download review package")
    assert package.suggested_filename == "list-review-package.pdf"
    text = run("pdftotext", package.path(), "-")
    assert "Chassis: review package" in text and "4 items: 1 fail, 2 pass" in text
    calculator.get_by_role("link", name="Wedgelock").click()
    force(calculator).to_be_visible()
    calculator.get_by_role("link", name="Parts list").click()
    row(calculator, "100-4").to_contain_text("PASS")


def test_what_is_unread_is_settled_with_a_click_and_not_for_the_next_list(page, opened):
    opened({"page": "list"})
    table = b"id,Description,Needs\nA,Hex bolt M8x30 spare,\nB,Hex bolt M8x30,3 kN\nC,Washer,\n"
    expect(page.get_by_text("Drop a workbook")).to_be_visible()
    drop(page, "list.csv", table)
    page.get_by_label("Grade, where").select_option("8.8")
    row(page, "A").to_contain_text("NOT CHECKED")
    expect(page.locator("#list")).not_to_contain_text("harmless=")
    assert_accessible(page, PHONE)
    press(page, "spare does not matter")
    row(page, "A").to_contain_text("PASS")
    press(page, "It is the required force")
    row(page, "B").to_contain_text("PASS")
    press(page, "Undo spare")
    row(page, "A").to_contain_text("NOT CHECKED")
    page.go_back()
    row(page, "A").to_contain_text("PASS")
    drop(page, "next.csv", table)
    row(page, "A").to_contain_text("NOT CHECKED")
    expect(page.locator("#settled")).to_have_count(0)
    page.go_back()
    expect(page.get_by_text("Drop list.csv here again")).to_be_visible()


def test_a_header_that_stops_the_table_is_settled_too(calculator):
    table = b"id,Torque (in-lb),Thread,Ramps,Friction,ramp_angel\nA,10,6-32,6,0.3,30 deg\n"
    drop(calculator, "locks.csv", table)
    calculator.get_by_label("The input that ramp_angel gives").select_option("ramp_angle")
    calculator.get_by_role("combobox", name="Find").select_option("verdicts")
    row(calculator, "A").to_contain_text("1278 lbf")


def test_a_released_link_checks_a_workbook_whose_sheet_is_chosen_from_a_list(page, opened):
    opened(SCREW | {"tool": "csv"})
    expect(page.get_by_text("Drop a workbook")).to_be_visible()
    parts = [
        ["id", "Torque (Nm)", "Thread", "Grade", "Friction coefficient"],
        ["holds", 20, "M8", "8.8"],
        ["doubtful", 20, "M8", None, 0.12],
        ["yields", 40, "M8", "8.8"],
    ]
    drop(page, "parts.xlsx", workbook(parts, Other=parts[:2]))
    expect(page.locator("#list .error")).to_contain_text("Choose the worksheet above")
    page.get_by_label("Worksheet").select_option("Parts")
    expect(page.get_by_role("rowheader")).to_have_text(["yields", "doubtful", "holds"])
    row(page, "doubtful").to_contain_text('"Friction coefficient" was not used')
    assert_accessible(page, PHONE)
    answer = downloaded(page, "button", "Download workbook")
    assert answer.suggested_filename == "parts-results.xlsx"
    verdicts = [each["verdict"] for each in records(answer.path().read_bytes())]
    assert verdicts == ["pass", "unchecked", "fail"]


def test_a_table_of_designs_comes_back_in_its_own_dialect(calculator):
    header = "Part;Torque (in-lb);Thread;Ramps;Friction"
    drop(calculator, "locks.csv", f"{header}\r\n{HOSTILE};10;6-32;4;0,3\r\nB;10;6-32;4;2".encode())
    calculator.get_by_role("combobox", name="Find").select_option("verdicts")
    expect(calculator.get_by_role("cell", name="537.5 lbf")).to_be_visible()
    expect(calculator.locator("#counts")).to_contain_text("ERROR 1")
    expect(calculator.get_by_role("cell", name=HOSTILE)).to_be_visible()
    first, second = rows(downloaded(calculator, "button", "Download CSV").path().read_text(), ";")
    assert (first["clamping_force [lbf]"][:7], second["status"]) == ("537,479", "error")


def test_the_template_of_a_cam_gets_its_verdict_unasked(page, opened):
    opened({"model": "cam-lever", "units": "metric", "tool": "csv", "csv.find": "torques"})
    template = downloaded(page, "link", "template").path().read_bytes()
    page.get_by_role("link", name="Cam lever").click()
    force(page).to_have_text("7084 N")
    drop(page, "levers.csv", template)
    row(page, "A-1").to_contain_text("NOT CHECKED7084 N")


def test_a_file_that_was_saved_again_is_said_to_have_changed(page, opened, tmp_path):
    file = tmp_path / "list.csv"
    file.write_text(LIST)
    opened({"page": "list"})
    page.locator("#csv-file").set_input_files(file)
    page.get_by_label("Grade, where").select_option("8.8")
    row(page, "100-4").to_contain_text("PASS")
    file.write_text(LIST.replace("M6x16", "M5x16"))
    os.utime(file, (0, file.stat().st_mtime + 5))
    press(page, "Download workbook")
    expect(page.get_by_text("The file has changed")).to_be_visible()
    page.locator("#csv-file").set_input_files(file)
    row(page, "100-4").to_contain_text("M5x16✓ PASS")
