"""What a workbook's cells are read as: their formats, formulas, errors and merges."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clampforce.tables.files.extract.cell_formats import cell_format
from clampforce.tables.files.extract.sheets import Area, SheetContent, rows_as_seen
from tests.support.client import at, faults, rows
from tests.support.workbooks import ods, placed, records, send, with_part, workbook, xls

HEADER = ["id", "torque [Nm]", "thread", "grade", "prevailing_torque [Nm]"]
WRITERS = pytest.mark.parametrize("write", [workbook, lambda lines: xls(Parts=placed(lines))])


def items(http, content):
    return send(http, content, model="screw").json()["items"]


def errors(item):
    return faults(item["error"]["errors"])


@pytest.mark.parametrize(
    ("code", "number", "text", "shown"),
    [
        ('0" in-lb"', 25.4, "25.4 in-lb", "25.4 in-lb"),
        (r"0.00\ \N\·\m_)", 2.5, "2.5 N·m", "2.50 N·m"),
        ('[Blue]General" Nm"', 2.5, "2.5 Nm", "2.5 Nm"),
        ("#,##0 [$lbf-409]", 1250, "1250 lbf", "1250 lbf"),
        ('0.0," kN"', 12345, "12.3450 kN", "12.3450 kN"),
        ("0.0,", 12500, "12.5", "12.5"),
        ('0.00E+00" Pa"', 2e5, "200000 Pa", "200000 Pa"),
        (r"# ?/16\"", 0.25, '0.25"', '0.25"'),
        ('0" °C";[Red](0" °C)"', -55, "-55 °C", "-55 °C"),
        ('0" °C";0" °C"', -55, "-55 °C", "-55 °C"),
        ('0" Nm";-0" Nm";"none"', 0, "0", "0"),
        ('[<1]0.0" mm";[<10]0" cm";0" m"', 5, "5 cm", "5 cm"),
        ('[=1]"oiled";0', 1, "oiled", "oiled"),
        ('_(* #,##0.00_);_(* (#,##0.00);_(* "-"??_);_(@_)', -2.5, "-2.5", "-2.50"),
        ('"±"0%', 0.125, "±12.5%", "±12.5%"),
        ("0.00%;(0.00%)", -0.07, "-7%", "-7%"),
        ('0" %"', 25, "25 %", "25 %"),
        ("00000", 42, "00042", "00042"),
        ("000-0000", 2040, "000-2040", "000-2040"),
        ("00-00", 123456, "1234-56", "1234-56"),
        (r"00\.000\.0", 12345, "01.234.5", "01.234.5"),
        (r"00\.000", 12345, "12.345", "12.345"),
        ('"Rev "0.000', 1.1, "Rev 1.1", "Rev 1.100"),
        ("0.0", 1.23456, "1.23456", "1.23456"),
    ],
)
def test_a_number_in_its_format(code, number, text, shown):
    assert cell_format(code).number(number)[:2] == (text, shown)


@pytest.mark.parametrize("code", ["General", "0", "#,##0;(#,##0)", "@", "[$€-407] 0.00", "mmm-yy"])
def test_a_format_that_adds_nothing_to_an_input(code):
    assert cell_format(code) is None


@given(st.text('0#?.,;%"\\_*[]<=1$-/E+@ m', max_size=12), st.floats(-1e300, 1e300))
def test_any_format_takes_any_number(code, number):
    assert (style := cell_format(code)) is None or style.number(number).text


@given(st.sampled_from(["0", "0.0", "#,##0.000", "0.00E+00"]), st.floats(1e-9, 1e9))
def test_a_format_rounds_no_input(places, number):
    digits, unit = cell_format(f'{places}" Nm"').number(number).text.split()
    assert (float(digits), unit) == (pytest.approx(number, rel=1e-14), "Nm")


@WRITERS
def test_a_unit_in_a_format_is_as_if_typed(api, write):
    lines = [["torque", "thread"], [(25.44, '0.0" in-lb"'), (4, '"M"0')], [("9", '@" Nm"'), "M8"]]
    typed = api.table("torque,thread\n25.44 in-lb,M4\n9 Nm,M8", model="screw")
    assert items(api.http, write(lines)) == typed.json()["items"]
    (item,) = items(api.http, write([HEADER, ["A", (25, '0" in-lb"'), "M8"]]))
    assert errors(item) == [("torque", "conflicting_units")]


@pytest.mark.parametrize("header", ["torque", "Tightening torque", "Torque spec Nm"])
@pytest.mark.parametrize("code", ['0.000" Nm"', "0.000"])
def test_a_formats_point_is_never_a_mark_between_thousands(http, header, code):
    header += " (Nm)" * ("Nm" not in header)
    content = workbook([[header, "thread", "nut_factor"], [(1.25, code), "M4", "0,2"]])
    assert at(items(http, content)[0], "screw.clamping_force") == pytest.approx(1562.5)


@WRITERS
def test_part_numbers_are_as_shown_and_inputs_are_exact(http, write):
    numbers = {"00042": (42, "00000"), "100-2040": (1002040, "000-0000"), "1.10": (1.1, "0.00")}
    lines = [[cell, (20.456, "0.0"), "M8", (8.8, "0.00"), cell] for cell in numbers.values()]
    content = write([[*HEADER[:4], "Part"], *lines])
    for item, shown in zip(items(http, content), numbers, strict=True):
        assert (item["id"], item["unused"][0]["text"]) == (shown, shown)
        assert at(item, "screw.clamping_force") == pytest.approx(12785)
    in_csv = rows(send(http, content, model="screw", format="csv").text)
    in_workbook = records(send(http, content, model="screw", format="xlsx").content)
    for answer in in_csv, in_workbook:
        assert [(row["id"], row["Part"]) for row in answer] == [(each, each) for each in numbers]
    assert in_workbook[0]["torque [Nm]"] == 20.456


def test_a_unit_in_a_conditional_format_is_refused(http):
    def change(book, sheet):
        rule = {"type": "formula", "criteria": '=$A2="US"'}
        rule["format"] = book.add_format({"num_format": '0" in-lb"'})
        sheet.conditional_format("B2", rule)
        sheet.conditional_format("E2:E3", rule)

    lines = [[*HEADER[:4], "Note"], ["US", 25, "M8", 8.8, 1], ["EU", 25, "M8", 8.8, 2]]
    answer = send(http, workbook(lines, change), model="screw").json()
    assert errors(answer["items"][0]) == [("torque", "not_a_number")]
    assert (answer["succeeded"], answer["items"][1]["unused"][0]["text"]) == (1, "2")
    assert answer["notices"][0]["code"] == "conditional_units"


def test_a_unit_in_a_conditional_format_of_excel_2010_is_refused(http):
    rule = b"""<extLst><ext xmlns:x14="urn:x14" xmlns:xm="urn:xm"><x14:conditionalFormatting>
    <x14:cfRule type="expression"><xm:f>Units!A1</xm:f><x14:dxf><numFmt formatCode='0" in-lb"'/>
    </x14:dxf></x14:cfRule><xm:sqref>B2</xm:sqref></x14:conditionalFormatting></ext></extLst>"""
    content, end = workbook([HEADER, ["US", 25, "M8"], ["EU", 25, "M8"]]), b"</worksheet>"
    content = with_part(content, "xl/worksheets/sheet1.xml", lambda x: x.replace(end, rule + end))
    marked, plain = items(http, content)
    assert (errors(marked), "error" in plain) == ([("torque", "not_a_number")], False)


@pytest.mark.parametrize("mode", ["auto", "manual"])
def test_a_formula_that_was_never_calculated_fails_its_row(http, mode):
    def change(book, sheet):
        book.set_calc_mode(mode)
        sheet.write_formula("E2", "=B2*0.4")
        sheet.write_array_formula("E3:E4", "{=B3:B4*0.4}")
        sheet.write_formula("E5", "=B5*0.4", None, 8)

    lines = [HEADER, *[["A", 20, "M8", 8.8]] * 4]
    answer = send(http, workbook(lines, change), model="screw").json()
    *broken, stored = answer["items"]
    assert list(map(errors, broken)) == [[("prevailing_torque", "not_a_number")]] * 3
    assert at(stored, "screw.clamping_force") == pytest.approx(7500)
    assert "rows 2, 3, 4. Open the workbook" in answer["notices"][0]["message"]


def test_a_formula_that_gave_zero_is_zero(http):
    content = workbook([HEADER, ["A", 20, "M8", 8.8, "=B2*0"]])
    calculated = with_part(content, "xl/workbook.xml", lambda xml: xml.replace(b"fullCalc", b"x"))
    assert at(items(http, calculated)[0], "screw.clamping_force") == 12500


@pytest.mark.parametrize("stored", [bytes(8), b"\3\0\0\0\0\0\xff\xff", b"\2\0\7\0\0\0\xff\xff"])
def test_an_xls_formula_without_a_value_fails_its_row(http, stored):
    (item,) = items(http, xls(Parts=placed([HEADER, ["A", 20, "M8", 8.8, stored]])))
    assert errors(item) == [("prevailing_torque", "not_a_number")]


def cell(attributes, text=None):
    paragraph = "" if text is None else f"<text:p>{text}</text:p>"
    return f"<table:table-cell {attributes}>{paragraph}</table:table-cell>"


ZERO, FORMULA = 'office:value-type="float" office:value="0"', 'table:formula="of:=[.B2]/0"'


def test_an_ods_cell_without_a_value_fails_its_row(http):
    cells = [
        cell(f'{FORMULA} office:value-type="error" office:string-value="#REF!"'),
        cell('office:value-type="error"', "#N/A"),
        cell(f"{FORMULA} {ZERO}", "#DIV/0!"),
        cell(f"{FORMULA} {ZERO}", "Err:502"),
        cell(f'{FORMULA} office:value-type="float" office:value="2"', "#NV"),
        cell(f'{FORMULA} office:value-type="string" office:string-value=""', "#WERT!"),
        cell(f"{FORMULA} {ZERO}"),
        cell(FORMULA),
    ]
    sound = [cell(f"{FORMULA} {ZERO}", "0"), cell(FORMULA, "")]
    content = ods(Parts=[HEADER, *(["A", 20, "M8", 8.8, each] for each in cells + sound)])
    *broken, zero, empty = items(http, content)
    assert list(map(errors, broken)) == [[("prevailing_torque", "not_a_number")]] * len(cells)
    assert [at(each, "screw.clamping_force") for each in (zero, empty)] == [12500, 12500]


def test_ods_cells_are_what_the_user_sees(api):
    styles = """
    <number:number-style style:name="N1"><number:number number:decimal-places="0"/>
      <number:text> in-lb</number:text></number:number-style>
    <number:number-style style:name="N2"><number:number number:min-integer-digits="7">
      <number:embedded-text number:position="4">-</number:embedded-text></number:number>
      <style:map style:condition="value()&lt;10" style:apply-style-name="N1"/></number:number-style>
    <style:style style:name="unit" style:family="table-cell" style:data-style-name="N1"/>
    <style:style style:name="bold" style:family="table-cell" style:parent-style-name="unit"/>
    <style:style style:name="part" style:family="table-cell" style:data-style-name="N2"/>"""
    columns = '<table:table-column table:default-cell-style-name="part"/>'
    comment = "<office:annotation><text:p>or M5</text:p></office:annotation>"
    thread = f"<table:table-cell>{comment}<text:p>M4<text:s/>x 0.7</text:p></table:table-cell>"
    number = 'office:value-type="float" office:value="25.4" table:style-name="bold"'
    lines = [
        columns,
        ["id", "torque", "thread", "Due"],
        [1002040, cell(number), thread, cell('office:date-value="2027-03-01"')],
        [7, cell(number, "25 Ncm"), "M4", cell('office:time-value="PT12H30M00S"')],
    ]
    typed = "id,torque,thread,Due\n100-2040,25.4 in-lb,M4 x 0.7,2027-03-01\n"
    typed += "7 in-lb,25.4 Ncm,M4,12:30:00"
    expected = api.table(typed, model="screw").json()["items"]
    assert items(api.http, ods(styles, Parts=lines)) == expected


def test_a_value_merged_across_counts_in_each_column_with_a_header(api):
    def change(_, sheet):
        sheet.merge_range("A2:B2", "A", None)
        sheet.merge_range("E2:F3", "8.8", None)
        sheet.merge_range("E4:F4", "see drawing", None)

    lines = [["id", "", "torque [Nm]", "thread", "Note", "grade"], *[["", "", 60, "M8"]] * 3]
    answer = send(api.http, workbook(lines, change), model="screw").json()
    first, second, third = answer["items"]
    assert [at(each, "screw.verdict") for each in (first, second)] == ["fail", "fail"]
    assert (errors(third)[0][0], answer["unused_columns"]) == ("grade", ["Note"])


@pytest.mark.parametrize(("shown", "verdict"), [("8.8", "fail"), ("", "unchecked")])
def test_what_a_merged_cell_covers_does_not_count(http, shown, verdict):
    merged = cell('table:number-columns-spanned="2"', shown)
    covered = "<table:covered-table-cell><text:p>12.9</text:p></table:covered-table-cell>"
    lines = [["torque [Nm]", "thread", "Note", "grade"], [35, "M8", merged, covered]]
    assert at(items(http, ods(Parts=lines))[0], "screw.verdict") == verdict


@pytest.mark.parametrize("stored", [0, "#DIV/0!"])
def test_a_formula_without_a_value_fails_its_row_under_another_name_too(http, stored):
    lines = [[*HEADER[:4], "Running torque (Nm)"], ["A", 20, "M8", 8.8]]
    content = workbook(lines, lambda _, sheet: sheet.write_formula("E2", "=B2/Z1", None, stored))
    (item,) = items(http, content)
    assert errors(item) == [("prevailing_torque", "not_a_number")]
    assert "formula" in item["error"]["errors"][0]["message"]


def test_a_formatted_number_proves_no_decimal_mark(http):
    lines = [["torque", "thread"], [(2.5, '0.0" Nm"'), "M4"], ["1,250 Nm", "M4"]]
    assert errors(items(http, workbook(lines))[1]) == [("torque", "ambiguous_number")]


def test_a_value_merged_across_counts_in_a_later_table(http):
    first = [["id", "torque [Nm]", "thread", "grade"], ["A", 20, "M8", 8.8]]
    second = [["id", "torque [Nm]", "thread", "Note", "grade"], ["B", 60, "M8"]]
    content = workbook(first + second, lambda _, sheet: sheet.merge_range("D4:E4", "8.8", None))
    assert [at(item, "screw.verdict") for item in items(http, content)] == ["pass", "fail"]


def test_conditional_formats_are_looked_at_only_in_their_own_rows():
    class Columns(frozenset):
        looks = 0

        def __contains__(self, column):
            Columns.looks += 1
            return column == 1

    style, count = cell_format('0" in-lb"'), 500
    rules = [(Area(range(n, n + 2), Columns([n])), style) for n in range(0, count, 3)]
    sheet = SheetContent("", [(n, {1: 25.0}) for n in range(count)], conditional=rules)
    marked = [bool(row.labelled) for row in rows_as_seen(sheet)]
    assert marked == [n % 3 < 2 for n in range(count)]
    assert Columns.looks == sum(marked)
