"""Places and supervisors' limits, as people type them."""

import pytest

import sms_teach as sms
from tests.surveys import read, table

STUDENTS = "Name,1st choice,2nd choice / Ash,Atlas,Beacon / Bo,Atlas,Beacon / Cy,Beacon,Atlas"
LIMITS = table("Supervisor,Capacity / Dr Fir,2", "l.csv")
UNDER_FIR = "Dr Fir (2): Atlas, Beacon"


def test_a_blank_supervisor_may_be_a_merged_cell_so_it_is_refused():
    projects = "Supervisor,Project,Places / Dr. Fir,Atlas,2 / {},Beacon,1"
    with pytest.raises(sms.InputError, match="row 3: Beacon has no supervisor"):
        read(STUDENTS, projects.format(""), supervisors=LIMITS)
    assert UNDER_FIR in read(STUDENTS, projects.format("Dr Fir"), supervisors=LIMITS)[0].to_text()
    assert "no further limit: Beacon" in read(STUDENTS, projects.format("-"), supervisors=LIMITS)[1]


def test_the_list_of_projects_can_hold_the_limits_too():
    rows = "Project,Capacity,Supervisor,Supervisor capacity / Atlas,3,Dr Fir,2 / Beacon,1,Dr Fir,{}"
    inst, _ = read(STUDENTS, rows.format(2), supervisors=table(rows.format(2)))
    assert UNDER_FIR in inst.to_text() and inst.contractor_side.capacities == (3, 1)
    assert "as the supervisors' file too" in read(STUDENTS, rows.format(2))[1]
    with pytest.raises(sms.InputError, match="Dr Fir has different limits"):
        read(STUDENTS, rows.format(3), supervisors=table(rows.format(3)))


def test_of_a_range_the_larger_number_counts():
    projects = "Project,Students,Supervisor / Atlas,2-3,Fir / Beacon,1-2,Fir"
    assert '{"Students": "places"}' in read(STUDENTS, projects)[1]
    inst, notices = read(STUDENTS, projects, roles={"contractors": {"Students": "places"}})
    assert inst.contractor_side.capacities == (3, 2) and "Least sizes are not kept" in notices


def test_a_limit_under_another_heading_is_told():
    limits = table("Supervisor,Max projects / Fir,1")
    notices = read(STUDENTS, "Project,Supervisor / Atlas,Fir / Beacon,Fir", supervisors=limits)[1]
    assert '"Max projects" is read as the most students' in notices


def test_a_list_of_places_with_no_header_is_led_to_its_reading():
    options = {}
    for option, value in (("header", "none"), ("roles", {"B": "places"})):
        with pytest.raises(sms.InputError) as asked:
            read(STUDENTS, "Atlas,3 / Beacon,1", **options)
        options[option] = {"contractors": value}
        assert f"{option}={options[option]}".replace("'", '"') in str(asked.value)
    assert read(STUDENTS, "Atlas,3 / Beacon,1", **options)[0].contractor_side.capacities == (3, 1)
