"""Years of random failures and repairs, and the interruptions of supply that they bring."""

from collections.abc import Iterable
from functools import partial
from math import frexp
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema import _reliability
from decrema._support.arguments import checked_count, one_of
from decrema._support.messages import counted, option_name, shown
from decrema._support.warn import warn
from decrema.division import nest
from decrema.errors import InvalidInput
from decrema.io._tables.amounts import CUSTOMERS, read_weights
from decrema.io._tables.opening import is_table
from decrema.io._tables.outages import KINDS
from decrema.network import Network
from decrema.studies._shared.choices import with_weights
from decrema.studies._shared.networks import IndexedNetwork, network_of
from decrema.studies._shared.statistics import Estimate, mean_of_sums, ratio_of_sums
from decrema.studies._shared.ties import Reread, note_on_left_out, reread_of
from decrema.studies._workers.launch import open_workers
from decrema.studies._workers.tasks import Progress, checked_progress
from decrema.studies.interruptions.rates import Rates, checked_number, rates_of
from decrema.studies.interruptions.result import Reliability

HOURS_A_YEAR = 8760

_EVENTS_PER_TASK = 200_000
_EVENTS_TO_BEGIN_A_RUN = 20  # about what that costs
_LEAST_TASKS = 8
_MOST_EVENTS = 1e13
_FEW_RUNS = 10

_Floats = NDArray[np.float64]


def reliability(
    data: Any,
    *,
    failure_rate: Any = None,
    repair_time: Any = None,
    years: float = 10,
    runs: int = 100,
    seed: int = 0,
    sources: Iterable[Any] | None = None,
    weights: Any = None,
    customers: Any = None,
    node_failure_rate: Any = None,
    node_repair_time: Any = None,
    rates: Any = None,
    kind: str | None = None,
    standby: bool = False,
    encoding: str | None = None,
    division: Any = "auto",
    jobs: int | None = 1,
    executor: Any = None,
    scheduler: str | None = None,
    reread: Reread | None = None,
    progress: Progress | None = None,
) -> Reliability:
    """Estimates SAIFI, SAIDI, CAIDI, ASAI and unserved demand, by sequential Monte Carlo.

    Each of `runs` histories starts from the steady state and lasts `years`. Elements fail and are
    repaired independently, after exponential times. A node is supplied while it is up and connected
    to a source: there is no protection, and no flow.

    `failure_rate` is for each edge in a year of 8,760 hours while it is up, and `repair_time` is
    the mean in hours. Each is one number, a sequence by edge id, a mapping or Series by label, or
    a table (a path or a DataFrame) whose rows name edges or nodes. `rates` is one table with both,
    and the two then give what it leaves out. `kind` says what a table's bare labels are, as for
    `replay`. Nodes fail only by a table or by `node_failure_rate`, and `node_repair_time` defaults
    to a single `repair_time`.

    `customers` takes the forms of `weights`. Without it, each node but a source is one customer.
    With `standby`, inactive edges close the moment they are needed, and fail as the others do.
    Without it they stay out, and their rates are passed over, even if reading left them out.
    `reread` is as for `replay`.

    An event costs a removal or a restoration, and the nodes whose supply changes. Memory does not
    grow with runs or years. Workers are as for `simulate`, and a seed gives the same result, bit
    for bit, on any of them.

    >>> feeder = [("grid", "a"), ("a", "b")]
    >>> found = reliability(feeder, sources=["grid"], failure_rate=2, repair_time=4, runs=2000)
    >>> round(found.saifi.mean), round(found.saidi.mean), found.table()["node"]
    (3, 12, ['b', 'a', 'grid'])
    """
    progress = checked_progress(progress)
    runs, seed = checked_count(runs, "runs", 1), checked_count(seed, "seed", 0)
    if checked_number(years, "years") < 1e-9:
        raise InvalidInput(f"{option_name('years')} must be above 0, not {shown(years)}")
    years, standby = float(years), bool(standby)
    network = network_of(data, sources, weights, encoding, with_ties=standby)
    if (reread := reread_of(data, network, reread)) and standby:
        network, reread = reread(), None
    if not network.sources:
        raise InvalidInput(f"this network has no sources: name them with {option_name('sources')}")
    indexed = IndexedNetwork.of(network, division)
    roots = indexed.sources
    left_out, tie_notes = _edges_left_out(network, indexed.ties, standby)
    options = {
        "failure_rate": failure_rate,
        "repair_time": repair_time,
        "node_failure_rate": node_failure_rate,
        "node_repair_time": node_repair_time,
        "rates": rates,
        "kind": None if kind is None else one_of(kind, "kind", KINDS),
    }
    used = rates_of(network, options, left_out, encoding, reread)
    served, customer_notes = _customers_of(network, roots, customers, encoding)
    runs_per_task, in_parallel = _plan_tasks(used, years, runs)

    # The sums of squares must neither overflow nor vanish, whatever the user's units are.
    demand = np.ones(network.num_nodes) if network.weights is None else network.weights
    unit = 2.0 ** (frexp(np.abs(demand).max())[1] - 1)
    capacities = np.empty(0) if network.capacities is None else network.capacities
    study = partial(
        _Runner,
        int(np.random.SeedSequence(seed).generate_state(1, np.uint64)[0]),
        network.num_nodes,
        network.edges,
        nest(network.num_nodes, network.edges, division),
        np.array(roots, dtype=np.int32),
        left_out,
        np.column_stack([used.failure_rate, used.repair_time / HOURS_A_YEAR]),
        np.column_stack([served / served.sum(), demand / unit]),
        (capacities / unit).clip(-1e12, 1e12),  # which is more than all the demand
        years,
    )
    # Tasks are cut without regard to the workers, since the order of summing decides the last bits.
    firsts = range(0, runs, runs_per_task)
    num_elements = len(used.failure_rate)
    moments = np.zeros((num_elements + network.num_nodes + 2, 7))
    num_events = done = 0
    with open_workers(study, len(firsts) if in_parallel else 1, jobs, executor, scheduler) as pool:
        tasks = (range(first, min(first + runs_per_task, runs)) for first in firsts)
        for rows, own, events, _ in pool.map(tasks):
            moments[rows] += own
            num_events, done = num_events + events, min(done + runs_per_task, runs)
            progress(done, runs)

    of = partial(_indices, runs=runs, years=years, unit=unit, is_signed=bool((demand < 0).any()))
    elements, nodes, system, islands = map(of, np.split(moments, [num_elements, -2, -1]))
    if len(capacities):
        system["shortfall"] = Estimate(*(part.clip(0) for part in islands["unserved"]))
    _warn_of_never_supplied(network, served, nodes)
    notes = (*used.notes, *customer_notes, *tie_notes, *_note_on_few(moments[-2], runs))
    return Reliability(
        network,
        years,
        runs,
        seed,
        standby,
        num_events,
        **{name: Estimate(*(part.item() for part in own)) for name, own in system.items()},
        nodes=nodes,
        elements={name: elements[name] for name in ("saifi", "saidi", "unserved")},
        failure_rate=used.failure_rate,
        repair_time=used.repair_time,
        customers=served,
        notes=notes,
    )


class _Runner:
    """One worker's structure. A task is a range of runs, whose seeds follow one another."""

    def __init__(self, first_seed: int, *arguments: Any) -> None:
        self.first_seed, self.runs = first_seed, _reliability.Runs(*arguments)

    def __call__(self, runs: range) -> tuple[NDArray[np.int32], _Floats, int, int]:
        return self.runs.play((self.first_seed + runs.start) % 2**64, len(runs))


def _edges_left_out(
    network: Network, ties: NDArray[np.int32], standby: bool
) -> tuple[NDArray[np.int32], list[str]]:
    count, flag = counted(len(ties), "inactive edge"), option_name("standby")
    if not standby:
        return ties, [f"kept {count} out; {flag} lets such edges close"] if len(ties) else []
    if not len(ties):
        hint = f" ({note})" if (note := note_on_left_out(network)) else ""
        warn(f"{flag} changes nothing, since the network has no inactive edges{hint}")
    return ties[:0], [f"counted {count} as standing by"] if len(ties) else []


def _customers_of(
    network: Network, sources: list[int], given: Any, encoding: str | None
) -> tuple[_Floats, list[str]]:
    name = option_name("customers")
    notes: list[str] = []
    if given is None:
        customers = np.ones(network.num_nodes)
        customers[sources] = 0
    elif is_table(given):
        customers, notes = read_weights(network, given, CUSTOMERS, encoding=encoding)
    elif isinstance(given, int | float):
        raise InvalidInput(f"{name} must have a number for each node, not {shown(given)}")
    else:
        try:
            customers = np.array(with_weights(network, network, given, None).weights)
        except InvalidInput as error:
            raise InvalidInput(f"{name}: {error}") from None
    if len(wrong := np.flatnonzero((customers < 0) | (customers > 1e100))):
        node, count = shown(network.nodes[wrong[0]]), customers[wrong[0]]
        raise InvalidInput(f"{name}: node {node} cannot have {count:g} customers")
    if not customers.any():
        why = "every node is a source" if given is None else "each number is 0"
        raise InvalidInput(f"there are no customers, since {why}: give them with {name}")
    return customers, notes


def _plan_tasks(rates: Rates, years: float, runs: int) -> tuple[int, bool]:
    """The runs in a task, and whether there is enough work to start processes for."""
    odds = rates.failure_rate * rates.repair_time / HOURS_A_YEAR
    # What is down at the start or the end of a run is removed or restored too.
    events = 2 * float(((rates.failure_rate * years + odds) / (1 + odds)).sum())
    events += _EVENTS_TO_BEGIN_A_RUN
    if runs > _MOST_EVENTS / events:
        raise InvalidInput(
            f"that would be over {_MOST_EVENTS:g} failures and repairs: check that the rates are "
            f"for a year, or lower {option_name('years')} or {option_name('runs')}"
        )
    size = max(1, min(int(_EVENTS_PER_TASK / events), runs // _LEAST_TASKS))
    return size, events * runs > _EVENTS_PER_TASK


def _indices(
    moments: _Floats, runs: int, years: float, unit: float, is_signed: bool
) -> dict[str, Estimate]:
    """From rows of the core's `Tally::Moments`, whose times are in years."""
    counts, times, losses = ((moments[:, i], moments[:, i + 3]) for i in range(3))

    def within(estimate: Estimate, factor: float, low: float, high: float = np.inf) -> Estimate:
        return Estimate(*((part * factor).clip(low, high) for part in estimate))

    hours = HOURS_A_YEAR / years
    saidi = within(mean_of_sums(runs, *times), hours, 0, HOURS_A_YEAR)
    return {
        "saifi": within(mean_of_sums(runs, *counts), 1 / years, 0),
        "saidi": saidi,
        "caidi": within(ratio_of_sums(runs, times, counts, moments[:, 6]), HOURS_A_YEAR, 0),
        "asai": Estimate(*(1 - saidi[i] / HOURS_A_YEAR for i in (0, 2, 1))),
        "unserved": within(mean_of_sums(runs, *losses), hours * unit, -np.inf if is_signed else 0),
    }


def _warn_of_never_supplied(
    network: Network, customers: _Floats, nodes: dict[str, Estimate]
) -> None:
    is_out = (nodes["saifi"].mean == 0) & (nodes["asai"].mean < 1e-9)
    matters = (customers > 0) | (False if network.weights is None else network.weights != 0)
    if len(never := np.flatnonzero(is_out & matters)):
        warn(
            f"{counted(len(never), 'node')} never had supply, such as "
            f"{shown(network.nodes[never[0]])}. Each counts as out all year, unless its "
            f"{option_name('customers')} and its weight are 0"
        )


def _note_on_few(system: _Floats, runs: int) -> list[str]:
    """Student's interval needs means that are nearly normal, which rare losses do not give."""
    time, squares = system[1], system[4]
    advice = f"raise {option_name('years')} or {option_name('runs')}"
    if not time and not system[0]:
        return [f"no customer was interrupted, so the intervals say nothing: {advice}"]
    if time**2 < min(_FEW_RUNS, runs / 2) * squares:
        return [f"a few runs have most of the loss, so the intervals may be too narrow: {advice}"]
    return []
