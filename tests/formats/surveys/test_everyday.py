"""Small invented surveys as people type them. None may be misread in silence."""

import pytest

import sms_teach as sms
from tests.surveys import lists_of, read

RIGHT = "Ash: Beacon < Atlas < Compass / Birch: Atlas < Compass < Beacon"
HIGHEST, CHOICES = {"best": "highest"}, {"layout": "choices"}
GRID = "Atlas,Beacon,Compass"
ASH, BIRCH = "Ash,Beacon,Atlas,Compass", "Birch,Atlas,Compass,Beacon"


def grid(question):
    return ",".join(f"{question} [{name}]" for name in GRID.split(","))


# Each means RIGHT. The options are the user's answer, if the reader puts a question.
SURVEYS = {
    "points to share": (f"Name,{grid('Share 100 points')} / Ash,30,60,10 / Birch,70,5,25", HIGHEST),
    "points with no hint": (f"Name,{GRID} / Ash,30,60,10 / Birch,70,5,25", HIGHEST),
    "percentages": (f"Name,{GRID} / Ash,30%,60%,10% / Birch,70%,5%,25%", HIGHEST),
    "marks out of ten": (f"Name,{grid('Score out of 10')} / Ash,7,9,2 / Birch,10,1,4", HIGHEST),
    "stars": (f"Name,{grid('Give stars')} / Ash,2,3,1 / Birch,3,1,2", HIGHEST),
    "a title gives the scale": (f"3 = best / Name,{GRID} / Ash,2,3,1 / Birch,3,1,2", HIGHEST),
    "the cells give the scale": (
        f"Name,{GRID} / Ash,2,3 (best),1 (worst) / Birch,3 (best),1 (worst),2",
        HIGHEST,
    ),
    "a French scale": (f"Nom,{grid('Note (3 = préféré)')} / Ash,2,3,1 / Birch,3,1,2", HIGHEST),
    "below zero": (f"Name,{GRID} / Ash,0,1,-1 / Birch,1,-1,0", HIGHEST),
    "letter grades": (f"Name,{GRID} / Ash,B,A,C / Birch,A,C,B", {"levels": ["A", "B", "C"]}),
    "yes, maybe, no": (
        f"Name,{GRID} / Ash,Maybe,Yes,No / Birch,Yes,No,Maybe",
        {"levels": ["Yes", "Maybe", "No"]},
    ),
    "choices from right to left": (
        "Name,3rd choice,2nd choice,1st choice / Ash,Compass,Atlas,Beacon"
        " / Birch,Beacon,Compass,Atlas",
        {},
    ),
    "the worst first": (
        "Name,Rank them from worst to best / Ash,Compass;Atlas;Beacon / Birch,Beacon;Compass;Atlas",
        {"layout": "reversed"},
    ),
    "a grid from least to most": (
        f"Name,{grid('Rank from least to most wanted')} / Ash,2,3,1 / Birch,3,1,2",
        HIGHEST,
    ),
    "numbers out of order in a cell": (
        'Name,Ranking / Ash,"2. Atlas; 1. Beacon; 3. Compass"'
        ' / Birch,"1. Atlas; 3. Beacon; 2. Compass"',
        {},
    ),
    "arrows in a cell": (
        "Name,Ranking / Ash,Beacon > Atlas > Compass / Birch,Atlas > Compass > Beacon",
        {},
    ),
    "a row for each score": (
        "student,project,score / Ash,Atlas,5 / Ash,Beacon,9 / Ash,Compass,1 / Birch,Atlas,8"
        " / Birch,Beacon,2 / Birch,Compass,3",
        HIGHEST,
    ),
    "Polish": (f"Imię,Wybór 1,Wybór 2,Wybór 3 / {ASH} / {BIRCH}", CHOICES),
    "Korean": (f"이름,1지망,2지망,3지망 / {ASH} / {BIRCH}", CHOICES),
    "reserves": (f"Name,Favourite,Reserve,Last resort / {ASH} / {BIRCH}", CHOICES),
    "a column of ages": (f"Name,Age,{GRID} / Ash,21,2,1,3 / Birch,19,1,3,2", {"ignore": "Age"}),
    "a column of sums": (f"Name,{GRID},Check / Ash,2,1,3,6 / Birch,1,3,2,6", {"ignore": "Check"}),
    "a row of averages": (f"Name,{GRID} / Ash,2,1,3 / Birch,1,3,2 / Average,1.5,2,2.5", {}),
    "a reason after each choice": (
        "Name,1st choice,Why?,2nd choice,Why?,3rd choice / Ash,Beacon,fun,Atlas,near,Compass"
        " / Birch,Atlas,fun,Compass,,Beacon",
        {},
    ),
    "a friend's name": (
        f"Name of a friend,Your name,1st choice,2nd choice,3rd choice / Birch,{ASH} / Ash,{BIRCH}",
        {"name_column": "Your name"},
    ),
    "a project to avoid": (
        "Name,1st choice,2nd choice,Least preferred choice / Ash,Beacon,Atlas,Compass"
        " / Birch,Atlas,Compass,Beacon",
        {"roles": {"Least preferred choice": "choice"}},
    ),
    "the projects down the side": (
        "Project,Ash,Birch / Atlas,2,1 / Beacon,1,3 / Compass,3,2",
        {"layout": "transposed"},
    ),
    "any language, by roles": (
        f"Ko wai,Tuatahi,Tuarua,Tuatoru / {ASH} / {BIRCH}",
        {"roles": {"Ko wai": "name"} | dict.fromkeys(["Tuatahi", "Tuarua", "Tuatoru"], "choice")},
    ),
}


@pytest.mark.parametrize("name", SURVEYS)
def test_it_is_read_rightly_or_the_answer_is_offered(name):
    text, answer = SURVEYS[name]
    try:
        inst, said = read(text)
        is_right = lists_of(inst) == RIGHT
    except sms.InputError as error:
        is_right, said = False, str(error)
    assert is_right or any(f"{option}=" in said for option in answer) or "its role" in said
    assert lists_of(read(text, **answer)[0]) == RIGHT
