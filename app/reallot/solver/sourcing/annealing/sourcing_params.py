"""Tuning of the search for trips. These values change speed and quality, never whether an answer is right."""

from typing import NamedTuple


class MoveParams(NamedTuple):
    """How a move is drawn. Kernels can read a named tuple."""

    ban: float = 0.95  # the chance that the first trip taken away may not come back in this move
    sibling: float = 0.3  # that one more trip of its order goes too, and then again
    neighbour: float = 0.2  # that a trip from a supplier nearby goes too, and then again
    force: float = 0.6  # that a trip from nearby is opened before the refill
    rival: float = 0.5  # that another trip from that supplier then goes
    reach: float = 6.0  # "nearby" is about this many of a line's cheapest suppliers
    blink: float = 0.03  # the chance that a search for a path overlooks a closed trip
    caution: float = 1.5  # a narrow path counts up to this much dearer for each further one that would be needed
    patience: int = 400  # the most closed trips that one search for a path looks at
    # For a move that starts from a line that lacks something:
    drop: float = 0.3  # the chance that one of its order's trips goes, and then again
    idle: float = 0.4  # that a trip is opened from a holder whose stock lies idle
    draws: int = 6  # otherwise the line gets a trip, from the best of up to this many suppliers
    needy_caution: float = 10.0  # as `caution`; here a wide path matters more than a cheap one


class Temperatures(NamedTuple):
    """About how much worse a move may make the first level that it changes."""

    shortage: float = 0.0
    delay: float = 0.0
    money: float = 0.0


class Cooling(NamedTuple):
    """A first and a last temperature, as shares of a typical step in the level."""

    warm: float
    cold: float

    def at(self, progress: float) -> float:
        return float(self.warm * (self.cold / self.warm) ** progress)


class StageParams(NamedTuple):
    shortage: Cooling = Cooling(0.015, 0.0007)  # of a whole line
    delay: Cooling = Cooling(0.3, 0.06)  # of the mean delay of a trip that has any
    money: Cooling = Cooling(0.6, 0.015)  # of the mean cost of a trip
    # The most that a stage takes of the effort that is left. It ends sooner where its level meets its bound.
    shortage_share: float = 0.7
    delay_share: float = 0.5
    # The share of moves that start from a line that lacks something: in the shortage's stage, and after it.
    needy_share: float = 0.6
    later_needy_share: float = 0.02
    # With time to spare, a search stops after this many moves for each pair of arcs, within these limits for each arc.
    moves_per_pair: float = 0.25
    moves_per_arc: tuple[int, int] = (20, 1000)
    moves_per_iteration: int = 100
    batch: int = 128  # moves between two looks at the clock: a few milliseconds
