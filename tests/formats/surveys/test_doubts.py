"""Surveys that could be misread: each is read rightly with a notice, or refused with its mend."""

import re

import pytest

import sms_teach as sms
from tests.surveys import ASH, BIRCH, CLASS, PAIR, SAMPLES, as_xlsx, one_side, read, table

CHOICES = "Name,1st choice,2nd choice,3rd choice"
ANSWERS = "Ash,Beacon,Atlas,Compass / Birch,Atlas,Compass,Beacon"
MATRIX = "Name,Atlas,Beacon,Compass"
RANKS = "Ash,2,1,3 / Birch,1,3,2"
STUDENTS = f"{CHOICES} / {ANSWERS}"


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        (f"{MATRIX} / {RANKS}", None),
        (STUDENTS, None),
        (f",Atlas,Beacon,Compass / {RANKS}", None),
        (f"Student,pref_1,pref_2,pref_3 / {ANSWERS}", None),
        (f"Name,Top choice,Second choice (optional),Choice #3 / {ANSWERS}", None),
        (f"Name,FirstChoice,SecondChoice,ThirdChoice / {ANSWERS}", None),
        (f"Name,1,2,3 / {ANSWERS}", None),
        (f"氏名,第一希望,第2希望,第３希望 / {ANSWERS}", None),
        (f"Name,Project 1,Project 2,Project 3 / {ANSWERS}", "read as choices"),
        (f"Nickname,Atlas,Beacon,Compass / {RANKS}", 'taken from column "Nickname"'),
        (f"Name,Rank the projects,, / ,Atlas,Beacon,Compass / {RANKS}", None),
        (f"Details,Values,, / {MATRIX} / {RANKS}", "row 1 above it is not read"),
        (f"{MATRIX} / {RANKS} / Total,3,4,5", "row 4: .*totals"),
        (f"{MATRIX} / Ash,2,1,3 / Birch,1,3,2 / ,-,-,-", '"-" is read as blank'),
        (f"{MATRIX},Pet / Ash,2,1,3,cat / Birch,1,3,2,dog", 'not taken as options: "Pet"'),
        (f"{MATRIX},Year / Ash,2,1,3,1 / Birch,1,3,2,2", 'not taken as options: "Year"'),
        (",Name,Atlas,Beacon,Compass / 0,Ash,2,1,3 / 1,Birch,1,3,2", None),
        (
            f"{CHOICES},4th choice / Ash,Beacon,Atlas,Compass,N/A / Birch,{','.join(BIRCH)},none",
            "blank",
        ),
        (
            f"{CHOICES},Assigned / Ash,Beacon,Atlas,Compass,Atlas / Birch,{','.join(BIRCH)}",
            "Assigned",
        ),
        ("Name,Ranking / Ash,Beacon > Atlas > Compass / Birch,Atlas > Compass > Beacon", "'>'"),
        ('Name,Preferences / Ash,"Beacon, Atlas, Compass" / Birch,"Atlas, Compass, Beacon"', "','"),
        ("Name,Projects / Ash,Beacon;Atlas;Compass / Birch,Atlas;Compass;Beacon", "as a ranking"),
        (
            "Name,Skills,Rank them / Ash,R;C;,Beacon;Atlas;Compass; / "
            "Birch,C;,Atlas;Compass;Beacon;",
            None,
        ),
        (
            "Student,Project,Rank / Ash,Atlas,2 / Ash,Beacon,1 / Ash,Compass,3 / "
            "Birch,Beacon,3 / Birch,Compass,2 / birch,atlas,1",
            None,
        ),
    ],
)
def test_other_shapes_of_the_same_two_replies(text, notice):
    inst, notices = read(text)
    assert inst == PAIR
    assert re.search(notice, notices) if notice else notices == ""


@pytest.mark.parametrize(
    ("text", "offers", "lists"),
    [
        (
            "Name,1,2,3 / Ash,2,3,1",
            ['layout="choices"', 'layout="ranks"'],
            ["Ash: 2 < 3 < 1", "Ash: 3 < 1 < 2"],
        ),
        (
            "Name,Option 1,Option 2 / Ash,2,1",
            ['layout="choices"', 'layout="ranks"'],
            ["Ash: 2 < 1", "Ash: Option 2 < Option 1"],
        ),
        (
            "Project,Ash,Birch / Atlas,2,1 / Beacon,1,3 / Compass,3,2",
            ['layout="transposed"', 'layout="ranks"'],
            ["Ash: Beacon < Atlas < Compass", "Atlas: Birch < Ash"],
        ),
        (
            "Name,Projects [A],Projects [B],Days [Mon],Days [Tue] / Ash,2,1,1,2",
            ['question="Projects"', 'question="Days"'],
            ["Ash: B < A", "Ash: Mon < Tue"],
        ),
        (
            "Name,Project choice 1,Project choice 2,Tutor choice 1,Tutor choice 2 / Ash,A,B,X,Y",
            ['question="Project choice 1"', 'question="Tutor choice 1"'],
            ["Ash: A < B", "Ash: X < Y"],
        ),
        (
            "Name,Your name,A,B / Ashley Tree,Ash,2,1",
            ['name_column="Name"', 'name_column="Your name"'],
            ["Ashley Tree: B < A", "Ash: B < A"],
        ),
        (
            "Name,A,B,Shoe size / Ash,2,1,41 / Birch,1,2,38",
            ['ignore="Shoe size"', 'layout="ranks"'],
            ["Ash: B < A\n", "Ash: B < A < Shoe size"],
        ),
        (
            "Name,1st choice,2nd choice,Thrid choice / Ash,A,B,C / Birch,C,A,B",
            ['ignore="Thrid choice"'],
            ["Ash: A < B < C"],
        ),
        ("Name,1st choice,3rd choice / Ash,A,B", ['layout="choices"'], ["Ash: A < B"]),
    ],
)
def test_two_readings_are_both_named_and_each_option_picks_its_own(text, offers, lists):
    with pytest.raises(sms.InputError) as caught:
        read(text)
    for offer, line in zip(offers, lists, strict=True):
        assert offer in str(caught.value)
        option, value = offer.split("=")
        assert line in read(text, **{option: value.strip('"')})[0].to_text()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ANSWERS, "No ranking was found.*A header is needed"),
        (f"{RANKS} / Cedar,3,2,1", "A header is needed|2 ways"),
        ("Ash,Beacon;Atlas; / Birch,Atlas;Beacon; / Cedar,Atlas;Beacon;", "A header is needed"),
        ("Name,Choices / Ash,Beacon,Atlas", 'row 2: "Atlas" lies past the last heading'),
        (f"{CHOICES} / Lee, Ann,Beacon,Atlas,Compass", "row 2: .*holds a comma"),
        (f'{CHOICES} / "Ash,Beacon,Atlas / Birch,Atlas', r"row 2: A quote \("),
        (f'{CHOICES} / Ash,"Beacon,Atlas / Birch,"Atlas",Beacon', r"row 2: A quote \("),
        (f"{CHOICES} / {ANSWERS} / ,Atlas,,", "row 4: This reply has no name"),
        (f"{CHOICES} / {ANSWERS} / Elm,#REF!", "row 4: #REF! is a spreadsheet's error"),
        (f'{CHOICES} / {ANSWERS} / Elm,"Atlas, Beacon"', "row 4: .* is several names"),
        (f"{CHOICES} / {ANSWERS} / Elm,Atals", r"row 4: Atals .*Did you mean Atlas\?"),
        (f"{CHOICES} / {ANSWERS} / Elm,Compass.", r"row 4: Compass\. .*Did you mean Compass\?"),
        (f"{CHOICES} / {ANSWERS} / Elm,Béacon", r"row 4: Béacon .*Did you mean Beacon\?"),
        (f"{CHOICES} / {ANSWERS} / Elm,Beacons", r"row 4: Beacons .*Did you mean Beacon\?"),
        (f"{CHOICES} / Ash,Moon base / Birch,Moon base / Elm,Base moon", "row 4: Base moon"),
        (f"{MATRIX} / Ash,2,1,x / Birch,1,3,2", 'row 2: "x" in column "Compass" is not a rank'),
        (f"{MATRIX} / Ash,0,1,2 / Birch,1,2,0", 'row 2: "0" .* Write 1 for the best'),
        (f"{MATRIX} / Ash,1.5,1.5,3 / Birch,1,3,2", 'row 2: "1.5"'),
        (f"{MATRIX} / Ash,2,1,-1 / Birch,1,3,2", 'row 2: "-1"'),
        (f"{MATRIX} / Ash,85,90,70 / Birch,60,75,99", "rank 85, but there are 3 options"),
        ("Name,Atlas,atlas / Ash,1,2", "Columns B and C have the same heading"),
        ("Name,Atlas,,Compass / Ash,2,1,3", "Column C holds ranks but has no heading"),
        ("Name,Ranking / Ash,A < B ~ C / Birch,B < A ~ C", "holds ~ or ="),
        ("Timestamp,1st choice,2nd choice / 9:15,A,B", "No column says who replied"),
        (f"{CHOICES} / Ash,,, / Birch,,,", "Nobody ranks anything"),
        (CHOICES, "a header but no replies"),
        (
            "Name,Email,1st choice / Ash,a@example.org,A / Ash,b@example.org,B",
            "row 2 and row 3: Ash comes with different addresses",
        ),
        ("Student,Project,Rank / Ash,A,1 / Ash,A,2", "row 3: Ash has already given A a rank"),
    ],
)
def test_a_fault_is_named_with_its_place(text, words):
    with pytest.raises(sms.InputError, match=words):
        read(text)


def test_all_faults_of_both_files_come_at_once():
    students = table(f"{STUDENTS} / Cedar,Becon / ,Atlas", "s.csv")
    projects = table(
        "Project,Ash,Birch,Cedar / Atlas,1,x,2 / Beacon,1,2,3 / Compass,y,1,2", "p.csv"
    )
    with pytest.raises(sms.InputError) as caught:
        read(students, projects)
    places = sorted(problem.split(":")[0] for problem in caught.value.problems)
    assert places == ["p.csv, row 2", "p.csv, row 4", "s.csv, row 4", "s.csv, row 5"]


def test_names_that_are_alike_on_purpose_are_no_slips():
    names = ["Lab A", "Lab B", "Part II", "Part III", "Room 1", "Room 11", "t1", "t2", "Bo", "Jo"]
    rows = " / ".join(f"s{i},{name}" for i, name in enumerate(names))
    assert set(read(f"Name,1st choice / {rows}")[0].contractors) == set(names)
    assert read(f"{CHOICES} / Ash,Anna,Anne / Birch,Anna")[0].contractors == ("Anna", "Anne")
    kept = read(f"{STUDENTS} / Elm,Becon", rename={"Becon": "Becon"})[0]
    assert "Becon" in kept.contractors


def test_options_that_only_look_like_a_question():
    inst = read("Name,Lab [east],Lab [west],Atlas / Ash,3,1,2 / Birch,1,2,3")[0]
    assert "Ash: " + '"Lab [west]" < Atlas < "Lab [east]"' in inst.to_text()
    grid = "Name,Term,Rank - best first [A],Rank - best first [B] / Ash,3,2,1"
    inst, notices = read(grid)
    assert "Ash: B < A\n" in inst.to_text() and 'not taken as options: "Term"' in notices


def test_two_who_may_be_one_are_pointed_out():
    rows = "Ash Lee,,A / Ash Le,,A / Bob,b@example.org,A / Robert,b@example.org,A"
    first, second = read(f"Name,Email,1st choice / {rows}")[1].splitlines()
    assert "row 2 and row 3: These count as two people" in first and "Ash Lee and Ash Le" in first
    assert "row 4 and row 5" in second and 'rename={"Robert": "Bob"}' in second
    rows = " / ".join(f"s{i},{name}" for i, name in enumerate(["Becon"] * 3 + ["Beacon"] * 9))
    assert 'rename={"Becon": "Beacon"}' in read(f"Name,1st choice / {rows}")[1]


def test_a_name_chosen_only_once_is_pointed_out():
    notices = read(f"{STUDENTS} / Cedar,Atlas,Compass / Elm,The lighthouse one")[1]
    assert "Chosen only once, so check the spelling: The lighthouse one." in notices


def test_a_list_of_names_is_the_whole_side():
    names = ["Dynamo", "Compass", "Beacon", "Atlas"]
    wanted = one_side({"Ash": ASH, "Birch": BIRCH}, names)
    for roster in (names, " / ".join(["Project", *names]), " / ".join(names)):
        assert read(STUDENTS, roster)[0] == wanted
    described = "Project,Room / " + " / ".join(f"{name},East" for name in names)
    assert read(STUDENTS, described, layout={"contractors": "names"})[0] == wanted
    with pytest.raises(sms.InputError, match="row 4: Lighthouse is not one of the contractors"):
        read(f"{STUDENTS} / Elm,Lighthouse", names)


def test_whoever_did_not_reply_is_wholly_unknown():
    projects = "Project,Ash,Birch,Zelkova / Compass,1,,2"
    inst, notices = read(STUDENTS, projects, unlisted="unacceptable")
    assert inst == sms.Instance.from_dict(
        {"Ash": ASH, "Birch": BIRCH, "Zelkova": None},
        {"Compass": ["Ash", "Zelkova"], "Atlas": None, "Beacon": None},
        unlisted="unacceptable",
    )
    assert "Zelkova did not reply" in notices and "Atlas and Beacon did not reply" in notices
    blank = read(SAMPLES / "rank_matrix.csv", unlisted="unacceptable")[0].to_text()
    assert "Cedar: Compass < nobody\nElm: unknown" in blank


def test_either_side_may_be_the_one_that_replied():
    inst = read(None, SAMPLES / "rank_matrix.csv")[0]
    assert (inst.tasks, inst.contractor_side.lists) == (CLASS.contractors, CLASS.task_side.lists)


def test_a_slip_in_ones_own_name_is_found_from_the_other_survey():
    projects = table("Project,Ash,Birch / Atlas,1,2 / Beacon,2,1 / Compass,1,2", "p.csv")
    with pytest.raises(sms.InputError, match=r"t.csv, row 3: Brich .*Did you mean Birch\?"):
        read(STUDENTS.replace("Birch", "Brich"), projects)


def test_the_other_survey_tells_which_column_names_the_respondents():
    projects = "Your name,Project,Ash,Birch / Dr X,Atlas,1,2 / Dr X,Beacon,2,1 / Dr Y,Compass,1,2"
    inst, notices = read(STUDENTS, projects)
    assert inst.contractors == ("Atlas", "Beacon", "Compass") and 'column "Project"' in notices


def test_surveys_that_share_no_name_are_refused():
    with pytest.raises(sms.InputError, match="must use the same names"):
        read(STUDENTS, "Project,a1@example.org,b2@example.org / Atlas,1,2 / Beacon,2,1")


@pytest.mark.parametrize("headings", ["First name,Last name", "Name,Surname"])
def test_first_and_last_names_are_joined(headings):
    inst = read(f"{headings},1st choice / Ann,Lee,A / Ann,Wu,B")[0]
    assert inst.tasks == ("Ann Lee", "Ann Wu")


@pytest.mark.parametrize(
    ("times", "last", "winner"),
    [
        (("2025/03/04 1:00:00 PM GMT", "2025/03/04 11:00:00 AM GMT"), "B", "A"),
        (("13/03/2025 9:00", "02/03/2025 9:00"), "B", "A"),
        (("02/01/2025 9:00", "01/02/2025 9:00"), "B", "B"),
        (("", ""), "B", "B"),
        (("1/1/25 9:00", "1/1/25 9:30"), "", "A"),
    ],
)
def test_the_later_reply_counts_unless_it_is_blank(times, last, winner):
    text = f"Timestamp,Name,1st choice / {times[0]},Ash,A / {times[1]},Ash,{last}"
    inst, notices = read(text, ["A", "B"])
    assert f"Ash: {winner} <" in inst.to_text()
    assert f"counts: row {2 if winner == 'A' else 3}" in notices


def test_equal_ranks_are_ties_or_unknown():
    text = f"{MATRIX} / Ash,1,1,3 / Birch,2,1,2"
    inst, notices = read(text)
    assert "Ash: Atlas = Beacon < Compass\nBirch: Beacon < Atlas = Compass" in inst.to_text()
    assert 'ties="unknown"' in notices and "skip" not in notices
    assert read(text, ties="unknown") == (sms.parse(inst.to_text().replace("=", "~")), "")
    dropped = read(f"{MATRIX},D / Ash,2,1,2,2", rename={"Atlas": ""})[0]
    assert "Ash: Beacon < Compass = D" in dropped.to_text()


def test_a_skipped_rank_is_told():
    inst, notices = read(f"{MATRIX} / Ash,3,,1 / Birch,1,3,2")
    assert "Ash: Compass < Atlas < Beacon" in inst.to_text()
    assert "row 2: The ranks given (1 and 3) skip a place" in notices


def test_a_name_may_hold_microsofts_separator():
    inst = read("Name,Rank them / Ash,Maps; old;B;C; / Birch,C;B;Maps; old;")[0]
    assert inst.contractors == ("B", "C", "Maps; old")


def test_na_for_a_missing_choice_is_no_name():
    inst, notices = read(f"{STUDENTS} / Cedar,Compass,NA,NA / Elm,NA,NA,NA")
    assert inst == CLASS and '"NA" is read as a blank' in notices


def test_qualtrics_without_import_ids_and_with_a_preview():
    inst, notices = read(
        "StartDate,ResponseId,DistributionChannel,Q1,Q2_1,Q2_2,Q2_3 / "
        "Start Date,Response ID,Distribution Channel,Your name,"
        "Go - best first - Atlas,Go - best first - Beacon,Go - best first - Compass / "
        "1,R_1,preview,Test,1,2,3 / 1,R_2,email,Ash,2,1,3 / 1,R_3,email,Birch,1,3,2"
    )
    assert inst == PAIR and "row 3: This is a preview" in notices


def test_a_workbook_with_a_sheet_for_each_side():
    book = as_xlsx(
        Students=[["Name", "A", "B"], ["Ash", 2, 1], ["Birch", 1, 2]],
        Projects=[["Name", "Ash", "Birch"], ["A", 2, 1], ["B", 1, 2]],
    )
    with pytest.raises(sms.InputError, match='sheet="Students" or sheet="Projects"'):
        read(book)
    inst = read(book, book, sheet={"tasks": "students", "contractors": "Projects"})[0]
    assert inst == sms.parse("Ash: B < A\nBirch: A < B\n\nA: Birch < Ash\nB: Ash < Birch")
    with pytest.raises(sms.InputError, match=r"no sheet Third\. The sheets are Students and"):
        read(book, sheet="Third")


@pytest.mark.parametrize(("cell", "words"), [("=1+1", "cell B2: .*formula"), (True, '"True"')])
def test_a_workbooks_cell_that_only_looks_like_a_rank(cell, words):
    with pytest.raises(sms.InputError, match=words):
        read(as_xlsx([["Name", "A", "B"], ["Ash", cell, 1], ["Birch", 1, 2]]))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"layout": "grid"}, "layout='grid' is not allowed"),
        ({"sheet": {"students": "x"}}, "'tasks' or 'contractors'"),
        ({"name_column": "Nmae"}, "Did you mean Name"),
        ({"name_column": 0}, "as text"),
        ({"question": "Days"}, 'No ranking is headed "Days"'),
        ({"rename": ["a"]}, "not a dict"),
        ({"labels": "students"}, "not two headings"),
        ({"unlisted": "last"}, "unlisted='last'"),
        ({"encoding": "klingon"}, "not an encoding"),
        ({"encoding": "hex"}, "not an encoding"),
        ({"layout": "pairs"}, "three columns"),
    ],
)
def test_a_bad_option_is_refused(options, words):
    with pytest.raises(sms.InputError, match=words):
        read(STUDENTS, **options)
