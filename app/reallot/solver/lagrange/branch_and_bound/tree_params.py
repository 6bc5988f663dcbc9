"""Tuning of the branch and bound. These values change speed, never whether an answer is right.

*Work* is counted in about nanoseconds. A *step* is one of the bundle method, and solves each slot's knapsack once.
The classes are named tuples, which kernels can read.
"""

from typing import NamedTuple


class RootParams(NamedTuple):
    """What happens before the first branch. More of any of these gives a stronger root, later."""

    max_cover_jobs: int = 16  # a row with more jobs gets no cover cuts: its dual price is nearly as good
    max_cover_uses: int = 3000  # nor does a problem with more uses of rows, which is too large to prove
    price_steps: int = 60  # passes over the options, for the first dual prices
    evictions_per_job: int = 20  # before the greedy choice gives up
    max_evictions: int = 30_000  # the same, in all
    shortlist_per_job: int = 5  # options on which the multipliers are raised
    max_shortlists: int = 3  # the list is widened where the bound on all options falls short of the list's
    max_ascents: int = 8  # on one shortlist
    steps: int = 20  # in one ascent
    steps_with_rows: int = 60  # dual prices converge more slowly than multipliers
    # Ascents end when one gains less than this share of the gain so far. Here, less gives the stronger root.
    least_gain: float = 0.1


class KnapsackParams(NamedTuple):
    """The dynamic program of one slot."""

    # Cells in one row, in one table, and in all slots' tables. Past these, time is counted in coarser units.
    # More gives a tighter bound on long slots, for more memory and slower steps.
    max_width: int = 2**15
    max_cells: int = 2**21
    max_cells_in_all: int = 2**25
    # A table with more cells is first cut to its core. Lower finds cores for tables that are sooner filled whole.
    core_from_cells: int = 6000
    # Tries at a core that is wide enough, and passes to price its time. Fewer is quicker, and weakens the bound.
    max_core_tries: int = 6
    max_price_passes: int = 30


class BundleParams(NamedTuple):
    """The proximal bundle method, which raises the bound of a node."""

    # Passes over the columns' weights in a step. More aims the step better, and makes it dearer.
    weight_passes: int = 3
    # A proof's node begins with a step size of this share of its gap. More prunes sooner, or overshoots.
    step_size_per_gap: float = 0.8
    # The step size's factor after a step gained as forecast, and after it lost. Nearer to 1 is steadier and slower.
    step_growth: float = 1.5
    step_decay: float = 0.85


class TreeParams(NamedTuple):
    """The proof. More steps at a node make the tree smaller, and each node dearer."""

    root_steps: int = 10  # at the top of a subproblem
    root_steps_with_rows: int = 100
    feasibility_steps: int = 300  # the same, in the search without costs
    least_steps: int = 4  # at any other node
    most_steps: int = 6  # at one that is forecast to close `promising_share` of its gap
    promising_share: float = 0.25
    # A node that lost more than this share of its items is bounded again. Lower branches less, and bounds more.
    rebound_share: float = 0.2
    # A pruned branch counts as a gain of this many times its gap. More favours branches that have pruned before.
    pruned_gain: float = 1.5
    # The weight of the mean pseudo-cost against an option's own. More trusts an option's history later.
    prior_weight: float = 2.0
    # The first cutoff's distance from the bound, in the root's step sizes. More takes fewer, larger trees.
    first_increment: float = 0.3
    # The distance doubles if a tree took less than the first times the last one's work, and halves above the second.
    # Higher values repeat less work, and overshoot the optimum further.
    least_growth: float = 1.7
    most_growth: int = 8
    # A proof is out of reach if its last tree would take more work than this, with each twice the one before.
    reach: int = 20_000_000_000
    # Numbers kept as warm starts along the path. More starts the nodes of a deep tree better, for 8 bytes each.
    saved_numbers: int = 2**23


class DiveParams(NamedTuple):
    """Dives, which look for a better incumbent, and their share of the work. The rest goes to the proof."""

    head_start: int = 20_000_000  # work that the proof has first. More suits small problems, which end within it
    first_dive_work: int = 2000  # for each option: how long the first share lasts
    first_share: float = 0.9
    improving_share: float = 0.5  # while dives succeed
    stalled_share: float = 0.2  # once they have stopped
    # More of any of the next five makes a dive better and slower.
    steps: int = 10  # at a node
    shortlist_per_job: int = 5  # options that it begins with
    last_jobs: int = 20  # that it branches on one by one
    first_backtracks: int = 40  # in the dive through the whole problem
    backtracks: int = 10  # in a neighbourhood
    # A branch fixes one more column for each so many open slots. Lower makes a dive shorter and rasher.
    slots_per_column: int = 20
    # How far a column's score may be raised at random. More varies the dives, and follows the bound less.
    noise: float = 0.3
    # The range of a neighbourhood's size. Larger ones hold more improvements, and fewer are tried.
    least_slots: int = 4
    most_jobs: int = 2500
    # The options that link one slot to another. More makes neighbourhoods looser.
    links_per_job: float = 2.5


class BeamParams(NamedTuple):
    """Beam search and its beliefs. A *sweep* passes messages through each open slot once."""

    # Its share of the work that the proof leaves, once the dives' first share has ended. The rest stays with the dives.
    share: float = 0.75
    # The share of beams and dives together while the proof is out of reach. More raises the bound more slowly.
    far_share: float = 0.7
    # The problems that it takes. With fewer slots the tree is quicker; with more, or longer ones, the dives are.
    least_slots: int = 12
    most_slots: int = 250
    most_length: int = 8192
    most_cells: int = 2**23  # in one slot's table, for 4 bytes each
    # Options that get a belief, and the probability below which one is then dropped. Fewer is quicker, and blinder.
    shortlist_per_job: int = 8
    least_belief: float = 1e-7
    least_doubt: float = 1e-3  # an item this near to surely in or out gets no row in its slot's table
    tilt_steps: int = 12  # for one slot in one sweep. Fewer leaves an overfull slot's answers to rounding
    # All tilts move together by this share of Newton's step, and by no more than this share of themselves.
    # More settles in fewer sweeps, or swings.
    joint_step: float = 1.0
    most_joint_step: float = 0.02
    # Coldness is 1 over the temperature. It starts at this over the mean reduced cost, and grows by a factor.
    first_coldness: float = 2.0
    cooling: float = 1.3
    # Cooling ends at this entropy, or at this coldness. Colder aims at cheaper choices, and more often at none.
    entropy_per_slot: float = 1.2
    most_coldness: float = 30.0
    # Sweeps at each temperature, and after each column. More ranks the partial choices better, and fewer are ranked.
    first_sweeps: int = 9
    sweeps: int = 3
    # Columns tried for each partial choice, and how many times the width of them get sweeps. The same trade.
    columns: int = 6
    children: int = 2
    # Each beam's width over the last one's. More reaches a wide beam sooner, and reports less often.
    growth: int = 2
    most_numbers: int = 2**21  # in the widest beam, for about 40 bytes each
    noise: float = 0.05  # on each option's log weight. More varies the searches, and follows the costs less
    # The slots left to the tree at first, and at least. More makes up for poor beliefs near the end, and takes longer.
    last_slots: int = 7
    least_last_slots: int = 4
    quick_share: float = 0.25  # the tree gets one more if it took less than this share of the beam's work
    root_steps: int = 20  # to bound a partial choice
    least_finish_work: int = 100_000_000  # the tree gets as much as the beam took, and at least this


ROOT, KNAPSACK, BUNDLE, TREE, DIVES = RootParams(), KnapsackParams(), BundleParams(), TreeParams(), DiveParams()
BEAM = BeamParams()
