import random
from itertools import accumulate, pairwise, permutations

from reallot.planning.timetable import Task, timetable

END = 40


def fits(tasks):
    """With no release times, some order meets every due time only if the order of due times does."""
    by_due = sorted(tasks, key=lambda task: task.due)
    return all(end <= task.due for task, end in zip(by_due, accumulate(t.duration for t in by_due), strict=True))


def some_tasks(rng):
    while True:
        tasks = [
            Task(
                (rng.randrange(3), age),
                rng.randint(1, 9),
                rng.choice([END, rng.randint(5, END)]),
                rng.choice([None, rng.randrange(END)]),
            )
            for age in range(rng.randint(1, 7))
        ]
        if fits(tasks):
            return tasks


def test_tasks_that_fit_get_times_that_meet_every_due_whatever_they_were_told():
    rng = random.Random(1)
    for _ in range(2_000):
        times = timetable(0, END, tasks := some_tasks(rng))
        assert times.keys() == set(tasks)
        assert all(0 <= start <= task.due - task.duration for task, start in times.items())
        assert all(times[a] + a.duration <= times[b] for a, b in pairwise(sorted(times, key=times.get)))


def test_times_that_still_work_are_all_kept_when_a_task_leaves():
    rng = random.Random(2)
    for _ in range(500):
        told = [task._replace(told=start) for task, start in timetable(0, END, some_tasks(rng)).items()][1:]
        assert timetable(0, END, told) == {task: task.told for task in told}


def test_with_release_times_a_timetable_is_found_wherever_one_exists():
    def works(order):
        clock = 0
        return all((clock := max(clock, task.release) + task.duration) <= task.due for task in order)

    rng, found = random.Random(3), 0
    for _ in range(1_500):
        tasks = [task._replace(release=rng.choice([0, rng.randrange(25)])) for task in some_tasks(rng)[:5]]
        times = timetable(0, END, tasks)
        assert (times is not None) == any(map(works, permutations(tasks)))
        if times:
            found += 1
            assert times.keys() == set(tasks)
            assert all(task.release <= start <= task.due - task.duration for task, start in times.items())
            assert all(times[a] + a.duration <= times[b] for a, b in pairwise(sorted(times, key=times.get)))
    assert 300 < found < 1_400


def test_a_task_passes_a_more_urgent_one_only_for_its_own_deadline():
    urgent, normal, low = Task((0, 0), 10, END), Task((1, 1), 1, END), Task((2, 2), 5, 6)
    assert timetable(0, END, [urgent, normal, low]) == {low: 0, urgent: 5, normal: 15}
