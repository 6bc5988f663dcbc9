"""Tuning of the hybrid search. These values change speed and quality, never whether an answer is right.

*Work* is counted in ejection chains tried, each about 100 ns. A *sweep* is one chain for each job.
"""

from typing import NamedTuple


class EpochParams(NamedTuple):
    """How a run is cut into epochs, and how an epoch divides its work."""

    # The first epoch's work, and the least that a cooling is started with. More gives a better first plan, later.
    first_sweeps: int = 20
    # Each epoch's work over the one before. More wastes less on short epochs, and reports a better plan less often.
    growth: int = 4
    # One attempt gets at most this many sweeps for each job, and then another begins. More means fewer restarts.
    attempt_sweeps_per_job: int = 100
    # The confidence (see PackingParams) that ends packing in the first epoch. More serves more jobs, and cools less.
    first_confidence: float = 0.2
    # Packing's share of an attempt: the least, the most, and once the slots have proved too short for a packing.
    # More favours serving jobs over lowering their cost.
    least_packing_share: float = 0.5
    most_packing_share: float = 0.8
    overfull_packing_share: float = 0.4
    # Work for each option that packing leaves, to fit its result into the slots. Less risks losing that result.
    fitting_work: int = 25
    # A trial cooling this long says whether a new packing fits the slots. Longer gives up on fewer good packings.
    trial_sweeps: int = 100
    # If it does not fit, this share goes to serving what the slots allow. More serves more jobs, at a higher cost.
    slot_fitting_share: float = 0.3
    # The share for cooling all levels at once, and the same with overfull slots. The rest cools the last level
    # alone, so more favours the middle levels (delay) over the last (cost).
    blended_share: float = 0.75
    overfull_blended_share: float = 0.4
    # Less work than this stays in one thread. A lower value starts threads that cost more than they give.
    work_per_thread: int = 100_000


class ProofParams(NamedTuple):
    """How much of an epoch goes to branch and bound. All that it gets is taken from annealing."""

    # With at most this many options the proof goes first. More delays the first plan of a problem that is too hard.
    tiny_options: int = 150
    # The share while a proof is in reach. More proves sooner, and leaves a worse plan where it fails.
    share: float = 0.7
    # A proof is in reach while no more jobs than this lack their cheapest option. More tries on harder problems.
    provable_jobs: int = 100
    # The share of the last epoch when only the last level is open: where only slots bind, and where rows do too.
    # Dives then improve the plan faster than cooling does, above all without rows.
    last_share: float = 0.75
    last_share_with_rows: float = 0.3
    # Sweeps that the last cooling keeps in any case. More protects short runs, and gives the dives less.
    reserved_sweeps: int = 600
    # The least work for each option that starts branch and bound, or the linear bound. Less starts them with too
    # little to get past their set-up.
    least_proof_work: int = 20
    least_bound_work: int = 100


class DualPriceParams(NamedTuple):
    """The volume algorithm. More steps give better prices and a higher bound, for one pass over the options each."""

    first_steps: int = 80  # from prices of zero
    later_steps: int = 30  # from the last cooling's prices
    bound_steps: int = 60  # where the bound needs prices of its own
    # The first step, as a share of the spread of a job's costs. It also caps the first temperature.
    # More reaches high prices sooner, and overshoots low ones.
    cost_scale: float = 0.15
    # The step's factor after the bound rose, and after it did not. Nearer to 1 is steadier and slower.
    step_growth: float = 1.3
    step_decay: float = 0.9
    # The newest subgradient's weight in the direction, in the same two cases. More turns faster, and zigzags more.
    weight_after_gain: float = 0.3
    weight_after_loss: float = 0.1
    # Options priced between looks at the clock: about a millisecond. More stops later, with fewer calls.
    options_per_call: int = 400_000


EPOCHS, PROOF, DUAL_PRICES = EpochParams(), ProofParams(), DualPriceParams()
