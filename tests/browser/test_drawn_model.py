"""The drawn queue's engine, closed forms and averages, held to the library."""

from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import mg1edu as mg
from benchmarks.bare_page import bare_page
from mg1edu import drawn
from mg1edu.theory.departure import transition_matrix

PREAMBLE = """
const { drawn } = mg1edu;
const { formulas, laws } = { formulas: drawn["model/formulas.js"], laws: drawn["model/random.js"] };
const make = (file, settings) => new (Object.values(drawn[`scenes/${file}.js`])[0])({ unit: "", seed: 1, ...settings });
"""
SERVE = """
const [times, sizes, discipline, nap, tick] = given;
const { Run } = drawn["model/run.js"], { GivenArrivals } = drawn["model/arrivals.js"];
const left = [];
const arrivals = new GivenArrivals(times.map((arrival, id) => ({ id, arrival, size: sizes[id] })));
const run = new Run(arrivals, [{ discipline, nap }], { departed: (c) => (left[c.id] = [c.start, c.departure]) });
while (Object.keys(left).length < times.length) run.runTo(run.now + tick);
return left;
"""
SERVE_IN_A_ROOM = """
const [times, sizes, servers, capacity, tick] = given;
const { Run } = drawn["model/run.js"], { GivenArrivals } = drawn["model/arrivals.js"];
const left = [], lost = [];
const arrivals = new GivenArrivals(times.map((arrival, id) => ({ id, arrival, size: sizes[id] })));
const watcher = { departed: (c) => left.push([c.id, c.start, c.departure]), refused: (c) => lost.push(c.id) };
const run = new Run(arrivals, [{ servers, capacity: capacity ?? Infinity }], watcher);
while (left.length + lost.length < times.length) run.runTo(run.now + tick);
return [left.sort(([a], [b]) => a - b), lost];
"""
OFFERED = ["fifo", "sjf", "ps", "srpt"]


@pytest.fixture(scope="module")
def js(browser, tmp_path_factory):
    tab = browser.new_page()
    tab.goto(bare_page(tmp_path_factory.mktemp("drawn")))
    yield lambda code, *given: tab.evaluate(f"(given) => {{ {PREAMBLE} {code} }}", list(given))
    tab.close()


def short_and_long(mean, scv):
    return mg.Discrete([mean * (1 - scv**0.5 / 3), mean * (1 + 3 * scv**0.5)], [0.9, 0.1]) if scv else gamma(mean, 0)


def gamma(mean, scv):
    return mg.Gamma(mean=mean, scv=scv) if scv else mg.Deterministic(mean)


def test_these_are_all_the_disciplines_on_offer(js):
    assert js('return drawn["model/engine.js"].DISCIPLINES') == OFFERED


@pytest.mark.parametrize(("discipline", "nap"), [*((name, 0) for name in OFFERED), ("fifo", 2.7), ("fifo", 0.3)])
@pytest.mark.parametrize("kind", ["erratic", "overloaded", "ties"])
def test_the_engine_agrees_with_replay_customer_by_customer(js, discipline, nap, kind):
    rng = np.random.default_rng(5)
    if kind == "ties":  # equal sizes, equal arrivals, and arrivals at the very moment of a departure
        gaps, sizes = rng.integers(0, 6, 400), rng.integers(1, 4, 400)
        nap *= np.pi
    else:
        gaps, sizes = rng.exponential(1.1 if kind == "erratic" else 0.7, 400), rng.gamma(0.4, 2.5, 400)
    times = 1 + np.cumsum(gaps)
    run = mg.replay(times, sizes, discipline=discipline, vacation=mg.Deterministic(nap) if nap else None)
    for tick in (0.25, 1e4):  # frame by frame, and in one leap
        start, departure = np.transpose(js(SERVE, times.tolist(), sizes.tolist(), discipline, nap, tick))
        assert departure == approx(run.departure, abs=1e-9, rel=0)
        assert start == approx(run.start, abs=1e-9, rel=0)


@pytest.mark.parametrize(("servers", "capacity"), [(1, 1), (1, 4), (4, None), (3, 3), (2, 5)])
@pytest.mark.parametrize("kind", ["erratic", "overloaded", "ties"])
def test_so_does_it_with_a_finite_room_and_several_servers(js, servers, capacity, kind):
    rng = np.random.default_rng(6)
    if kind == "ties":
        gaps, sizes = rng.integers(0, 4, 400), rng.integers(1, 3 * servers, 400)
    else:
        gaps, sizes = rng.exponential(1.1 if kind == "erratic" else 0.7, 400), rng.gamma(0.4, 2.5 * servers, 400)
    times = 1 + np.cumsum(gaps)
    run = mg.replay(times, sizes, servers=servers, capacity=capacity)
    for tick in (0.25, 1e4):
        left, lost = js(SERVE_IN_A_ROOM, times.tolist(), sizes.tolist(), servers, capacity, tick)
        assert bool(lost) == bool(capacity)
        assert lost == np.flatnonzero(~run.admitted).tolist()
        _, start, departure = np.transpose(left)
        assert departure == approx(run.departure, abs=1e-9, rel=0)
        assert start == approx(run.start, abs=1e-9, rel=0)


def random_queues(count):
    rng = np.random.default_rng(11)
    for i in range(count):
        mean = 10 ** rng.uniform(-3, 3)
        yield rng.uniform(0.05, 0.99) / mean, mean, [0, 1, rng.uniform(0.05, 5)][min(i, 2)], rng.uniform(0, 9) * mean


@pytest.mark.parametrize(("rate", "mean", "scv", "time"), list(random_queues(12)))
def test_every_closed_form_agrees_with_the_library(js, rate, mean, scv, time):
    queue, two_sizes = mg.MG1(rate, gamma(mean, scv)), mg.MG1(rate, short_and_long(mean, scv))
    rho, residual = queue.utilization, queue.utilization * queue.residual.mean()
    room, must_wait = mg.MG1K(rate, queue.service, capacity=5), mg.erlang_c(servers=4, load=4 * rho)
    batches = mg.BatchMG1(rate / 3, mg.Discrete([1, 6], [0.6, 0.4]), queue.service)
    expected = {
        "load(rate, law)": rho,
        "isStable(rate, law)": queue.stable,
        "meanExcess(law)": queue.residual.mean(),
        "meanResidual(rate, law)": residual,
        "meanResidual(rate, twoSizes)": rho * two_sizes.residual.mean(),
        "meanWait(rate, law)": queue.wait.mean(),
        "meanWait(rate, law, time)": mg.scheduling.mean_wait(queue, vacation=mg.Deterministic(time)),
        "meanWorkInLine(rate, law)": queue.number_waiting.mean() * mean,
        "meanNumberWaiting(rate, law)": queue.number_waiting.mean(),
        "meanNumber(rate, law)": queue.number.mean(),
        "meanBusyPeriod(rate, law)": queue.busy_period.mean(),
        "meanFamily(rate, law)": queue.busy_period.mean() / mean,
        "meanGeneration(rate, law, 3)": rho**3,
        "highestRate(law, time)": mg.max_arrival_rate(queue.service, wait=time),
        "transitions(rate, law, 6)": transition_matrix(rate, queue.service, 6),
        "numberLaw(rate, law, 6)": queue.number.pmf(np.arange(6)),
        "roomLaw(rate, law, 5)": room.number.pmf(np.arange(6)),
        "meanWaitInRoom(rate, law, 5)": room.wait.mean(),
        "meanWaitInBatches(rate, law, [[1, 0.6], [6, 0.4]])": batches.wait.mean(),
        "shareWhoWait(rate, law, 4)": must_wait,
        "shareWhoWait(rate, law, 1)": rho,
        "meanWaitInSharedLine(rate, law, 4)": must_wait * mean / (4 - 4 * rho),
        **{f"meanResponse(rate, twoSizes, '{name}')": mg.scheduling.mean_response(two_sizes, name) for name in OFFERED},
    }
    code = """const [rate, mean, scv, time] = given;
        const [law, twoSizes] = [laws.gamma(mean, scv), laws.shortAndLong(mean, scv)];"""
    found = js(f"{code} return [{', '.join(f'formulas.{call}' for call in expected)}]", rate, mean, scv, time)
    for (call, value), shown in zip(expected.items(), found, strict=True):
        assert np.array(shown) == approx(value, rel=1e-8, abs=1e-15), call
    assert {call.partition("(")[0] for call in expected} == set(js("return Object.keys(formulas)"))


@pytest.mark.parametrize("load", [0.1, 1, 1.3])
def test_a_room_has_its_formulas_at_the_ends_of_its_sliders_and_keeps_the_digits_of_a_tiny_loss(js, load):
    code = """const at = [given[0] / 2, laws.gamma(2, given[1]), given[2]];
        return [...formulas.roomLaw(...at), formulas.meanWaitInRoom(...at)]"""
    for scv, capacity in product([0, 0.05, 5], [1, 2, 10]):
        room = mg.MG1K(load / 2, gamma(2, scv), capacity=capacity)
        expected = [*room.number.pmf(np.arange(capacity + 1)), room.wait.mean()]
        assert js(code, load, scv, capacity) == approx(expected, rel=1e-8, abs=0)


@pytest.mark.parametrize(("rate", "mean"), [(1, 1), (1 / 49, 49), (1.3, 1)])
def test_overload_has_no_formula(js, rate, mean):
    assert not mg.MG1(rate, gamma(mean, 1)).stable
    code = "return given[2].map((name) => formulas[name](given[0], laws.gamma(given[1], 1), 3))"
    names = ["meanWait", "meanResponse", "numberLaw", "meanFamily", "meanWaitInBatches", "meanWaitInSharedLine"]
    assert js(code, rate, mean, names) == [None] * 6


@pytest.mark.parametrize("scv", [0.05, 0.5, 1, 5])
def test_gamma_services_and_poisson_arrivals_have_their_laws(js, scv):
    code = """const scene = make("one-queue", { load: 0.5, mean: 2, scv: given[0] });
        const customers = Array.from({ length: 5000 }, (_, i) => scene.run.arrivals.upcoming(i));
        return [customers.map((c) => c.arrival), customers.map((c) => scene.run.sizeOf(c, scene.lane))];"""
    times, sizes = js(code, scv)
    assert stats.kstest(sizes, gamma(2, scv).cdf).pvalue > 0.01
    assert stats.kstest(np.diff(times), stats.expon(scale=4).cdf).pvalue > 0.01


def test_what_each_scene_measures_settles_on_the_library(js):
    def measured(file, *reads, **settings):
        code = (
            f"const s = make(...given); s.run.runTo(2e5 / s.rate); const t = s.lane.tally; return [{','.join(reads)}]"
        )
        return js(code, file, {"load": 0.5, "mean": 2, "scv": 2, **settings})

    def each_lane(name):
        return f"...s.lanes.map((lane) => lane.tally.mean('{name}'))"

    queue, printer = mg.MG1(0.25, gamma(2, 2)), mg.MG1(0.25, short_and_long(2, 2))
    wait, excess, pmf = queue.wait.mean(), queue.residual.mean(), queue.number.pmf(np.arange(4)).tolist()
    room, must_wait = mg.MG1K(0.6, queue.service, capacity=4), mg.erlang_c(servers=4, load=2)
    in_batches = mg.BatchMG1(0.25 / 1.6, mg.Discrete([1, 4], [0.8, 0.2]), queue.service)
    in_a_room = "t.mean('lost')", "t.share(4, 'time')", "t.mean('wait')"
    pairs = [
        (measured("two-clerks", each_lane("wait")), [mg.MG1(0.25, gamma(2, 0)).wait.mean(), wait]),
        (measured("one-queue", "t.mean('present')"), [queue.number.mean()]),
        (measured("sawtooth", "t.mean('height')", "t.mean('seen')"), [excess / 2, excess]),
        (measured("tagged-customer", "t.mean('residual')", "t.mean('in line')"), [excess / 2, wait / 2]),
        (measured("moving-state", "...[0, 1, 2, 3].map((k) => t.share(k, 'time'))"), pmf),
        (measured("snapshots", "...[0, 1, 2, 3].map((k) => t.share(k, 'snapshots'))"), pmf),
        (
            measured("snapshots", "...[1, 2, 3].map((j) => t.share(`2 to ${j}`, 'from 2'))"),
            transition_matrix(0.25, queue.service, 4)[2, 1:],
        ),
        (measured("generations", "t.mean('family')", "t.share(1, 0)", "t.share(2, 0)"), [2, 0.5, 0.25]),
        (measured("race", each_lane("stay")), [mg.scheduling.mean_response(printer, o) for o in OFFERED]),
        (measured("sleeping-server", each_lane("wait"), nap=6), [wait, wait + 3]),
        (measured("finite-room", *in_a_room, load=1.2, capacity=4), [*[room.loss_probability] * 2, room.wait.mean()]),
        (measured("batches", each_lane("wait"), "...s.formulas", bus=4), [wait, in_batches.wait.mean()] * 2),
        (
            measured("shared-line", each_lane("wait"), each_lane("waited"), scv=1),
            [2, 2, 2, 2, must_wait, 0.5, 0.5, 0.5, 0.5, must_wait],
        ),
    ]
    for found, expected in pairs:
        assert found == approx(list(expected), rel=0.05)


@pytest.mark.parametrize(
    "disturbance",
    [
        "s.change('load', 1.3); s.run.runTo(s.run.now + 3000); s.change('load', 0.5);",
        "s.change('load', 0.5); for (let i = 0; i < 900; i++) s.add();",
        "s.change('load', 1.3); s.run.runTo(s.run.now + 50000); s.change('load', 0.5);",
    ],
    ids=["after overload", "after a crowd is added", "after the room was full"],
)
def test_the_mean_holds_only_customers_whom_the_formula_describes(js, disturbance):
    code = f"""const s = make("one-queue", {{ load: 0.9, mean: 1, scv: 1 }});
        s.run.runTo(5000); {disturbance}
        const [backlog, notice] = [s.lane.queue.present.length, s.notice()];
        let counted = [];
        s.emptied = () => {{ s.departed = (c) => counted.push(c.start - c.arrival); }};
        s.run.runTo(s.run.now + 80000);
        return [backlog, notice, s.lane.tally.mean("wait"), counted.reduce((a, b) => a + b) / counted.length];"""
    backlog, notice, shown, since_empty = js(code)
    assert 500 < backlog <= 10_000
    assert "start afresh" in notice
    assert shown == approx(since_empty, rel=1e-9)
    assert shown == approx(mg.MG1(0.5, gamma(1, 1)).wait.mean(), rel=0.1)


def test_the_separate_lines_and_the_shared_one_get_the_same_customers(js):
    code = """const s = make("shared-line", { load: 0.8, mean: 10, scv: 1 }), seen = [[], []];
        s.arrived = (c, lane) => seen[+(lane === s.lanes[4])].push([c.arrival, c.size]);
        for (let i = 0; i < 10; i++) s.run.runTo(s.run.now + 100), s.add();
        return seen;"""
    separate, shared = js(code)
    assert len(shared) > 250
    assert separate == shared


def test_a_room_that_is_changed_in_overload_counts_afresh_and_at_once(js):
    code = """const s = make("finite-room", { load: 1.3, mean: 1, scv: 0, capacity: 10 }), { tally, queue } = s.lane;
        return [() => s.add(), () => s.change("capacity", 2)].map((disturb) => {
            s.run.runTo(s.run.now + 500);
            disturb();
            const counted = tally.count("lost");
            s.run.runTo(s.run.now + 20);
            return [counted, tally.counting, queue.present.length <= queue.capacity, s.notice() === s.constructor.key];
        });"""
    assert js(code) == [[0, True, True, True]] * 2


def test_a_full_room_turns_customers_away_and_says_so(js):
    code = """const s = make("two-clerks", { load: 1.3, mean: 1, scv: 1 });
        s.run.runTo(42000);
        return [s.lanes.map(({ queue, tally }) => [queue.present.length, tally.counting]), s.notice()];"""
    lanes, notice = js(code)
    assert all(9900 < present <= 10_000 and not counting for present, counting in lanes)
    assert "no formula" in notice
    assert "turned customers away" in notice


@pytest.mark.parametrize("seed", range(1, 9))
def test_the_game_scores_as_replay_does_and_srpt_cannot_be_beaten(js, seed):
    code = """return given[1].map((choose) => {
        const game = make("scheduler", { ...given[0] });
        const jobs = [...game.run.arrivals.coming], random = laws.seeded(given[0].seed);
        while (!game.over) {
            while (game.runTo(game.run.now + 0.0275));
            const line = game.lane.queue.present;
            const least = line.find((job) => line.every((other) => job.left < other.left + 0.5));
            game.serve({ least, first: line[0], any: line[Math.floor(random() * line.length)] }[choose]?.id);
        }
        return [jobs, game.summary()];
    })"""
    (jobs, first), (_, least), (_, at_random) = js(code, drawn.scheduler(seed=seed).settings, ["first", "least", "any"])
    times, sizes = ([job[key] for job in jobs] for key in ("arrival", "size"))
    fifo, srpt = (round(mg.replay(times, sizes, discipline=name).response.sum()) for name in ("fifo", "srpt"))
    assert f"Your total stay is {fifo} min, and SRPT's is {srpt} min" in first
    assert least.startswith("A draw")
    assert int(at_random.partition("Your total stay is ")[2].split()[0]) >= srpt
