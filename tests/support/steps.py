"""SQLite's own count of the steps that it runs. It shows how a call's work grows, without a clock."""

from sqlalchemy import event

STEPS_PER_TICK = 20


def step_counter(api):
    """A function that runs a call, and returns its ticks."""
    ticks, engine = [], api.service.database.engine
    engine.dispose()
    event.listen(engine, "connect", lambda raw, _: raw.set_progress_handler(lambda: ticks.append(1), STEPS_PER_TICK))

    def count(call):
        ticks.clear()
        call()
        return len(ticks)

    return count
