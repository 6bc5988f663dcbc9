"""Tuning of the annealer. These values change speed and quality, never whether an answer is right.

A *unit* of a constraint is what a typical job takes of it. The classes are named tuples, which kernels can read.
"""

from typing import NamedTuple


class ChainParams(NamedTuple):
    """Ejection chains, and the penalty for a violated constraint."""

    # The most jobs that one chain moves. Longer finds room in fuller slots, and makes a failed chain dearer.
    max_length: int = 6
    # Chains between looks at the clock: about a millisecond. More stops later, with fewer calls.
    chains_per_call: int = 6_000
    # A violation is penalised as if it were this many units larger. Less lets tiny violations stay; more makes it
    # harder to cross an infeasible region.
    penalty_offset: float = 0.05
    # The most that adaptation multiplies a penalty weight by. Less may leave a stubborn violation in place.
    max_weight_factor: float = 1e9
    # A descent's chains: for each job left out, and for each option in play. More finds more, and delays the plan.
    tries_to_admit: int = 200
    tries_to_descend: int = 2


class SurrogateParams(NamedTuple):
    """The one cost that stands in for all levels, the first temperature, and the options in play."""

    # A job left out outweighs this many of the dearest options. Less trades service for cost, in vain.
    service_ratio: float = 8.0
    # The weight of one service level against the next. More keeps their order better, and freezes the first sooner.
    priority_ratio: float = 4.0
    # A descent multiplies the middle levels' weights by this. Less lets it make moves that are then thrown away.
    strict_factor: float = 30.0
    # The first temperature, over the median reduced cost of the incumbent's displaced jobs. Hotter strays further
    # from the incumbent, and needs more work to come back.
    temperature_ratio: float = 1.8
    # The first temperature, in jobs, of a cooling of the service levels. Hotter serves more and scatters more.
    service_temperature: float = 0.25
    # The later levels' weight in that cooling. More keeps the cost lower, and may serve fewer.
    tie_break_weight: float = 0.03
    # An option is in play if it is within this many temperatures of its job's own. More misses fewer, and is slower.
    core_width: float = 10.0


class CoolingParams(NamedTuple):
    """One cooling, and the repair that ends it."""

    # The last temperature over the first. Lower ends nearer a local optimum, with less time at each temperature.
    final_temperature_ratio: float = 0.17
    # The most times that the core problem is built anew. More follows the choice closely, and pays more set-up.
    max_stages: int = 16
    # The penalty for a unit of excess, in temperatures, at the start and at the end. Higher keeps the choice
    # nearer to feasible, and lets fewer jobs pass through a full slot.
    first_penalty: float = 0.7
    last_penalty: float = 20.0
    # At the end this share of the constraint's dual price is added to that, with the same trade.
    last_price_share: float = 0.5
    # The share of sweeps after which a constraint may be violated, at the start and at the end. Higher explores
    # more, and leaves more to repair.
    first_violation_rate: float = 0.5
    last_violation_rate: float = 0.05
    # The sum of a cooling's adaptation rates. More brings penalty weights to that target sooner, and less steadily.
    total_adaptation: float = 64.0
    # The share of a cooling kept for repair, and the same where slots are full. More ends feasible more often.
    repair_share: float = 0.04
    tight_repair_share: float = 0.4
    # Repair's adaptation rate is this over the root of the cooling's sweeps, within the next two values.
    # A lower rate spoils less of the cost, and needs more work.
    repair_adaptation: float = 0.25
    least_repair_adaptation: float = 0.004
    most_repair_adaptation: float = 0.08
    # Repair gives up after this many spells without real progress. More rescues more coolings, and wastes more.
    repair_patience: int = 25


class PackingParams(NamedTuple):
    """The choice of whom to serve. A group's *confidence* grows with each attempt that fails to beat its best."""

    # In jobs of the level at stake. Hotter leaves a poor packing sooner, and settles on a good one later.
    first_temperature: float = 0.09
    last_temperature: float = 0.04
    # The least penalty, in jobs, for a unit of excess. Higher stays nearer to feasible, and moves less freely.
    penalty: float = 0.5
    # The share of sweeps after which a row may be violated. Higher explores more, and meets fewer feasible choices.
    violation_rate: float = 0.08
    # How far a sweep moves a penalty weight. More reaches that share sooner, and less steadily.
    adaptation: float = 0.12
    # Attempts double in length from the first to the full. Longer suits hard groups, and wastes work on easy ones.
    first_sweeps: int = 100
    full_sweeps: int = 400
    # The confidence that any full attempt adds; one that equals the best adds 1 more. More quits a hard group sooner.
    confidence_per_attempt: float = 0.2
    # The share of attempts that start with nobody served. More varies the packings, and builds less on the best.
    restart_share: float = 0.5


CHAINS, SURROGATE, COOLING, PACKING = ChainParams(), SurrogateParams(), CoolingParams(), PackingParams()
