"""The supervisors propose: the second algorithm of Abraham, Irving and Manlove (2007).

``propose`` cannot do this, because a supervisor chooses both a student and a project to offer.
"""

from sms_teach.model.capacities import Supervisor
from sms_teach.model.completions import list_orders
from sms_teach.model.instance import Instance
from sms_teach.model.limits import check_known
from sms_teach.model.preferences import NOBODY, Verdict


def supervisors_propose(instance: Instance) -> list[int]:
    """Each student's project in the stable matching that is best for the supervisors.

    A supervisor with room goes to its best student who would move to a project with room, and
    offers that student's favourite among such projects. The place that is left behind is offered
    in its turn. A project with no supervisor is its own.
    """
    check_known(instance, "Letting the supervisors propose", "sms.solve or sms.allocate")
    side, students = instance.contractor_side, instance.task_side.lists
    bosses = [
        boss or Supervisor("", (project,), side.capacities[project])
        for project, boss in enumerate(side.supervisor_of)
    ]
    orders = [next(list_orders(prefs)) for prefs in side.open_lists]
    partners, room = [NOBODY] * len(students), list(side.capacities)
    passed = [0] * len(side)  # Students only gain, so one who would not move here never will.

    def has_taker(project: int) -> bool:
        for at in range(passed[project], len(orders[project])):
            prefs, has = students[orders[project][at]], partners[orders[project][at]]
            passed[project] = at
            wants = prefs.accepts(project) and project != has
            if wants and prefs.compare(project, has) is Verdict.BETTER:
                return True
        return False

    waiting = list(dict.fromkeys(bosses))
    while waiting:
        boss = waiting.pop()
        if sum(side.capacities[p] - room[p] for p in boss.projects) == boss.capacity:
            continue
        if offers := [p for p in boss.projects if room[p] and has_taker(p)]:
            first = min(offers, key=passed.__getitem__)
            student = orders[first][passed[first]]
            for_student = {p for p in offers if passed[p] == passed[first]}
            project = next(p for p in next(list_orders(students[student])) if p in for_student)
            left, partners[student] = partners[student], project
            room[project] -= 1
            waiting.append(boss)
            if left != NOBODY:
                room[left] += 1
                waiting.append(bosses[left])
    return partners
