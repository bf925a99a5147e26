"""A saved key, and the way back from a saved result."""

import io
import shutil

import openpyxl
import pytest

import sms_teach as sms
from tests.surveys import SAMPLES

NAMES = ["=1+1", "O'Neil <b>", 'Li, "Wu"', "佐藤"]
CLASS = sms.Instance.from_dict(
    {name: ["Atlas", "Beacon"] for name in NAMES},
    {"Atlas": NAMES, "Beacon": NAMES[::-1]},
    capacities={"Atlas": 2, "Beacon": 2},
)


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def share(ending, key="key.csv"):
    hidden = sms.pseudonymise(CLASS, "tasks", key=key)
    return sms.export(sms.solve(hidden.instance), f"shared.{ending}")


def rows(path):
    with open(path, "rb") as file:
        data = file.read()
    if not data.startswith(b"PK"):
        return sorted(data.splitlines())
    sheet = openpyxl.load_workbook(io.BytesIO(data)).worksheets[0]
    return sorted([(cell.value, cell.data_type) for cell in row] for row in sheet)


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_table_turned_back_is_the_real_table(ending):
    sms.reveal(share(ending), "key.csv", f"back.{ending}")
    assert rows(f"back.{ending}") == rows(sms.export(sms.solve(CLASS), f"real.{ending}"))


def test_json_and_the_report_are_turned_back(tmp_path):
    back = sms.read(sms.reveal(share("json"), "key.csv", "back.json"))
    assert sms.gale_shapley(back) == sms.gale_shapley(CLASS)
    sms.reveal(share("html"), "key.csv", "back.html")
    assert "Neil" not in (tmp_path / "shared.html").read_text("utf-8")
    assert "Neil &lt;b&gt;" in (tmp_path / "back.html").read_text("utf-8")


def test_a_key_gives_the_same_pseudonyms_again_and_takes_in_newcomers():
    first = dict(sms.pseudonymise(CLASS, "tasks", key="key.csv").key)
    larger = sms.Instance.from_dict(dict.fromkeys(["New", *NAMES]), {"Atlas": None})
    second = dict(sms.pseudonymise(larger, "tasks", key="key.csv").key)
    assert first.items() < second.items()


def test_the_wrong_key_is_refused_and_no_file_is_lost(tmp_path):
    share("json", "other.csv")
    shared = share("csv")
    with pytest.raises(sms.InputError, match="holds no pseudonym of this key"):
        sms.reveal(shared, "other.csv", "back.csv")
    with pytest.raises(sms.InputError, match="exists"):
        sms.reveal(shared, "key.csv", "key.csv")
    with pytest.raises(sms.InputError, match="This is not a key"):
        sms.pseudonymise(CLASS, key=shared)


def test_a_key_of_the_first_format_still_opens():
    shutil.copy(SAMPLES.with_name("key_version_1.csv"), "key.csv")
    hidden = sms.pseudonymise(CLASS, "tasks", key="key.csv")
    assert hidden.key == {f"task {100_001 + at}": name for at, name in enumerate(NAMES)}
