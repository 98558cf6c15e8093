"""A misread log gets a message in place of a verdict, and doing what the message says gives the right figures."""

import json
import re
import shlex
from datetime import time, timedelta

import numpy as np
import pytest
from quick import few
from sheets import CASES, Visit, clock, dated, stopwatch, table, twelve_hour, workbook

import mg1edu as mg
from mg1edu.cli import main
from mg1edu.traces import analyze, analyze_file, read_log

VISIT = Visit()
MINUTES = Visit(gap=4, opens=8 * 60)
"""Here a unit is a minute."""


@pytest.fixture
def command(tmp_path, capsys):
    """Gives the analysis as a dictionary, or else the message that came in its place."""

    def run(content, options):
        path = tmp_path / "my log.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        status = main(["analyze", str(path), *shlex.split(options), "--json"])
        out, err = capsys.readouterr()
        if status:
            return err
        found = json.loads(out)
        assert not found["doubts"] or (found["verdict"], found["fits"]) == ("cannot tell", False)
        return " ".join(found["doubts"]) or found

    return run


@pytest.fixture
def follow(command):
    def run(content, options, remedy):
        message = command(content, options)
        assert isinstance(message, str), "no message"
        assert remedy in message
        remedy, _, replaced = remedy.partition(" in place of ")
        for option in re.findall(r"--\w+", replaced):
            options = re.sub(rf"{option} \S+", "", options)
        return command(content, f"{options} {remedy}")

    return run


@pytest.mark.parametrize(
    ("name", "options", "remedy", "load", "wait"),
    [
        ("start_end.csv", "arrived ended", "--end ended in place of --service", 0.619, 37.29),
        ("start_end_dated.csv", "arrived ended", "--end ended in place of --service", 0.619, 37.29),
        ("gaps.csv", "interarrival service", "--gaps interarrival in place of --arrival", 0.619, 37.29),
        ("closed_nights.csv", "arrived service_s", "--closed 2h", 0.6634, 413.4),
        ("hhmm.csv", "checkin_time service", "--arrival-unit hhmm --service-unit min", 0.8, 10.84 * 60),
        ("mmss.csv", "arrived service", "--service-unit mm:ss", 0.619, 37.29),
        ("response_time.csv", "timeStamp elapsed", "--response elapsed in place of --service", 0.419, 17.77),
        ("requests.jsonl", "timestamp output_length", "--utilization 0.7", 0.7, 60_580),
    ],
)
def test_the_sample_logs(follow, name, options, remedy, load, wait):
    found = follow((CASES / name).read_bytes(), "--arrival {} --service {}".format(*options.split()), remedy)
    assert (found["utilization"], found["pk_mean_wait"]) == pytest.approx((load, wait), rel=1e-3)
    assert found["verdict"] == "fits"


def log(at, took, header="took", order=slice(None)):
    return table({"at": at, header: took}, order)


def each(spelling, values):
    return [spelling(value) for value in values.tolist()]


def digits(mark):
    return lambda value: f"{value // 60}{mark}{value % 60:02}"


def as_typed_in_a_spreadsheet(seconds):
    return time(seconds // 60, seconds % 60) if seconds < 1440 else timedelta(minutes=seconds)


AT, TOOK, FROM_ZERO = each(clock, VISIT.arrival), VISIT.service, Visit(opens=0)
SHORT, SLOW, STEADY = Visit(opens=0, gap=8), Visit(gap=1000, opens=0), Visit(shape=400)
END, RESPONSE, GAPS = (
    f"--{role} in place of --{old}"
    for role, old in [("end took", "service"), ("response took", "service"), ("gaps at", "arrival")]
)
NGINX = "--end at --response took in place of --arrival and --service"
MISREAD = {
    "ends": (VISIT, log(VISIT.arrival, VISIT.end), END),
    "ends on a 12-hour clock": (
        noon := Visit(opens=43200),
        log(*(each(twelve_hour, t) for t in (noon.arrival, noon.end))),
        END,
    ),
    "ends beside dates": (VISIT, log(each(dated, VISIT.arrival), each(clock, VISIT.end)), END),
    "gaps": (VISIT, log(VISIT.gaps, TOOK), GAPS),
    "gaps as clocks": (VISIT, log(each(clock, VISIT.gaps), each(clock, TOOK)), GAPS),
    "gaps at a low load": (idle := Visit(load=0.02), log(idle.gaps, idle.service), GAPS),
    "responses": (VISIT, log(AT, VISIT.response, "took_s"), RESPONSE),
    "responses as they ended": (VISIT, log(VISIT.arrival, VISIT.response, order=slice(None, None, -1)), RESPONSE),
    "nginx": (VISIT, log(each(dated, VISIT.end), VISIT.response, "took_s"), NGINX),
    "nginx, steady services": (STEADY, log(each(dated, STEADY.end), STEADY.response, "took_s"), NGINX),
    "0:21": (VISIT, log(AT, each(stopwatch, TOOK)), "--service-unit mm:ss"),
    "0:21 in minutes": (VISIT, log(AT, each(stopwatch, TOOK), "took (min)"), "--service-unit mm:ss"),
    "0:21 in hours": (
        MINUTES,
        log(MINUTES.arrival, each(stopwatch, MINUTES.service)).replace("at,", "at_min,"),
        "--service-unit h:mm",
    ),
    "0.21": (VISIT, log(AT, each(digits("."), TOOK), "took (min)"), "--service-unit m.ss"),
    "121": (VISIT, log(AT, each(digits(""), TOOK)), "--service-unit mmss"),
    "0:21:00": (VISIT, log(AT, each(lambda s: f"{stopwatch(s)}:00", TOOK)), "--service-unit mm:ss"),
    "0:21 in a workbook": (
        SLOW,
        workbook({"at_s": SLOW.arrival.tolist(), "took": each(as_typed_in_a_spreadsheet, SLOW.service)}),
        "--service-unit mm:ss",
    ),
    "935": (MINUTES, log(each(digits(""), MINUTES.arrival), MINUTES.service), "--arrival-unit hhmm --service-unit min"),
    "9.35": (
        MINUTES,
        log(each(digits("."), MINUTES.arrival), MINUTES.service),
        "--arrival-unit h.mm --service-unit min",
    ),
    "9.4 for 9.40": (
        MINUTES,
        workbook(
            {"at (h)": each(lambda t: float(digits(".")(t)), MINUTES.arrival), "took (min)": MINUTES.service.tolist()}
        ),
        "--arrival-unit h.mm",
    ),
    "093512": (VISIT, log([at.replace(":", "") for at in AT], TOOK), "--arrival-unit hhmmss --service-unit s"),
    "a stopwatch": (
        FROM_ZERO,
        log(each(stopwatch, FROM_ZERO.arrival), FROM_ZERO.service, "took_s"),
        "--arrival-unit mm:ss",
    ),
    "a short stopwatch": (SHORT, log(each(stopwatch, SHORT.arrival), SHORT.service, "took_s"), "--arrival-unit mm:ss"),
    "a stopwatch with points": (
        FROM_ZERO,
        log(each(digits("."), FROM_ZERO.arrival), FROM_ZERO.service),
        "--arrival-unit m.ss --service-unit s",
    ),
    "two units": (VISIT, log(VISIT.arrival, 1000 * TOOK), "--arrival-unit s --service-unit ms"),
    "two other units": (VISIT, log(VISIT.arrival / 60, TOOK), "--arrival-unit min --service-unit s"),
    "8.42 within an hour": (
        brief := Visit(rows=14, gap=3, opens=8 * 60, load=0.3),
        log(each(digits("."), brief.arrival), brief.service),
        "--arrival-unit h.mm --service-unit min",
    ),
    "no unit": (VISIT, log(AT, 1000 * TOOK), "--service-unit ms"),
}


@pytest.mark.parametrize("case", MISREAD)
def test_following_the_message(follow, case):
    visit, content, remedy = MISREAD[case]
    visit.assert_found(
        follow(content, "--arrival at --service took", remedy), 1 / 60 if visit in (MINUTES, brief) else 1
    )


def test_roles_mistaken_the_other_way(follow):
    content = table({"at": VISIT.arrival, "clock": AT, "on": each(dated, VISIT.arrival), "took_s": TOOK, "took": TOOK})
    VISIT.assert_found(follow(content, "--gaps at --service took", "--arrival at in place of --gaps"))
    VISIT.assert_found(follow(content, "--gaps on --service took_s", "--arrival on in place of --gaps"))
    VISIT.assert_found(follow(content, "--gaps clock --service took_s", "--arrival clock in place of --gaps"))
    VISIT.assert_found(follow(content, "--arrival at --response took", "--service took in place of --response"))
    VISIT.assert_found(follow(content, "--arrival clock --end took_s", "--service took_s in place of --end"))
    VISIT.assert_found(follow(content, "--arrival at --end took", "--service took in place of --end"))


def test_a_short_sheet_with_0935_in_every_column(follow):
    content = "at,began,left\n0935,0935,0941\n0938,0941,0959\n0957,0959,1004\n"
    found = follow(content, "--arrival at --start began --end left", "--arrival-unit hhmm")
    assert (found["service_mean"], found["measured_mean_wait"]) == pytest.approx((580, 100))


def test_gaps_as_arrivals_beside_a_clock(follow):
    content = table({"at_s": VISIT.gaps, "began": each(clock, VISIT.start), "left": each(clock, VISIT.end)})
    VISIT.assert_found(follow(content, "--arrival at --start began --end left", "--gaps at in place of --arrival"))


def test_a_header_with_the_wrong_unit(command):
    content, options = log(AT, TOOK, "took (min)"), "--arrival at --service took"
    assert "If their unit is wrong, give --service-unit" in command(content, options)
    VISIT.assert_found(command(content, f"{options} --service-unit s"))


def test_gaps_from_a_stopwatch(follow):
    content, remedy = log(each(stopwatch, VISIT.gaps), TOOK, "took_s"), "--gaps at in place of --arrival"
    assert "--arrival-unit mm:ss" in follow(content, "--arrival at --service took", remedy)
    VISIT.assert_found(follow(content, "--gaps at --service took", "--arrival-unit mm:ss"))


def test_a_unit_does_not_make_0935_a_plain_number(follow):
    options = "--arrival 1 --service 2 --arrival-unit min --service-unit min"
    found = follow((CASES / "hhmm.csv").read_bytes(), options, "--arrival-unit hhmm")
    assert found["utilization"] == pytest.approx(0.8, rel=1e-3)


def test_a_start_left_blank_for_those_who_did_not_wait(command):
    starts = np.where(VISIT.start > VISIT.arrival, each(clock, VISIT.start), "")
    content = table({"at": AT, "began": starts, "left": each(clock, VISIT.end)})
    message = command(content, "--arrival at --start began --end left")
    assert "leave out --start" in message
    assert "--skip-bad-rows" not in message
    VISIT.assert_found(command(content, "--arrival at --end left"))


def test_a_cluster_is_not_called_one_overloaded_server(command):
    cluster = Visit(servers=20, rows=400, load=0.9)
    content = table({"at": cluster.arrival, "began": cluster.start, "took": cluster.service})
    assert "--start will count them" in command(content, "--arrival at --service took")
    assert command(content, "--arrival at --service took --start began")["servers"] == 20


def test_as_given_silences_a_doubt(follow):
    found = follow(log(VISIT.arrival, VISIT.response), "--arrival at --service took", "--as-given")
    assert found["service_mean"] == pytest.approx(VISIT.response.mean())
    found = follow(log(each(digits(""), MINUTES.arrival), MINUTES.service), "--arrival at --service took", "--as-given")
    assert found["time_unit"] is None


@pytest.mark.parametrize(("rows", "spelling"), [(35, twelve_hour), (150, clock)])
def test_several_lunchtimes(follow, command, rows, spelling):
    days = [Visit(seed, rows, opens=43200) for seed in (1, 2, 3)]
    arrival = np.concatenate([day.arrival + 86400 * i for i, day in enumerate(days)])
    columns = {"at": each(spelling, arrival), "took_s": np.concatenate([day.service for day in days])}
    rate = pytest.approx((3 * (rows - 2) + 1) / sum(np.ptp(day.arrival) for day in days))
    options = "--arrival at --service took_s"
    assert "--closed 2h" in follow(table(columns), options, "--days several")
    assert follow(table(columns), f"{options} --days several", "--closed 2h")["arrival_rate"] == rate
    columns["the day"] = [dated(at)[:10] for at in arrival]
    assert follow(table(columns), f"{options} --closed 2h", '--date-column "the day"')["arrival_rate"] == rate
    plain = log(arrival, columns["took_s"])
    options = "--arrival at --service took"
    assert follow(plain, options, re.search(r"--closed \d+", command(plain, options))[0])["arrival_rate"] == rate
    assert "--arrival-unit and --service-unit" in command(plain, f"{options} --closed 2h")
    assert command(plain, f"{options} --closed 2h --arrival-unit s --service-unit s")["arrival_rate"] == rate
    closed = re.search(r"closed=(\d+)", analyze(arrival, columns["took_s"]).doubts[0])[1]
    assert analyze(arrival, columns["took_s"], closed=int(closed)).arrival_rate == rate


@pytest.mark.parametrize(
    ("closed", "message"),
    [
        ("2", "with its unit"),
        ("soon", "with its unit"),
        ("0h", "positive"),
        ("1s", "every gap"),
        ("9min", "longer time"),
    ],
)
def test_a_closed_time_that_cannot_be_right(command, closed, message):
    assert message in command((CASES / "closed_nights.csv").read_bytes(), f"--arrival 1 --service 2 --closed {closed}")


@pytest.mark.parametrize("cell", ["2 weeks", "1w 2d", ">3600", "60+", "1:30:75", "1,234.5"])
def test_dropping_a_long_row_is_not_advised(command, cell):
    message = command(f"at_s,took_s\n0,1\n5,{cell}\n9,2\n", "--arrival at --service took")
    assert "row 3" in message
    assert "understate" in message
    assert "--skip-bad-rows" not in message


def test_rows_of_sums_and_means_below_gaps(follow):
    content = table({"who": range(150), "gap": VISIT.gaps, "took": TOOK})
    mean, total = f"Average,60,{TOOK.mean():.1f}\n", f"Sum,{VISIT.gaps.sum()},{TOOK.sum()}\n"
    for ending in (mean, total + mean):
        VISIT.assert_found(follow(content + ending, "--gaps gap --service took", "--skip-bad-rows"))


def test_a_clock_too_coarse_to_recover_services(command):
    visit = Visit(rows=600, gap=50)
    content = table({"at": each(dated, visit.end // 1000), "took_ms": visit.response})
    assert "more slowly than a mean service" in command(content, "--end at --response took")


HEADERS = [
    {
        "Customer No": range(150),
        "Arrival Time": AT,
        "Service Start": each(clock, VISIT.start),
        "Service End": each(clock, VISIT.end),
        "Waiting time": VISIT.start - VISIT.arrival,
    },
    {"Date": ["2025-03-04"] * 150, "Time in": AT, "Time out": each(clock, VISIT.end)},
    {"Inter-arrival time (s)": VISIT.gaps, "$(service) `x` (s)": TOOK},
    {
        "timeStamp": VISIT.arrival,
        "elapsed": VISIT.response,
        "label": ["Home"] * 150,
        "responseCode": [200] * 150,
        "Latency": TOOK,
    },
    {"Nr": range(150), "Ankunft": AT, "Beginn": each(clock, VISIT.start), "Schluss": each(clock, VISIT.end)},
    {"-a": VISIT.gaps, "b\nc": TOOK},
]


@pytest.mark.parametrize("columns", HEADERS)
def test_with_no_columns_named_the_suggested_command_works(command, columns):
    message = command(table(columns), "")
    assert all(name in message for name in columns if name.isprintable())
    _, _, path, *options = shlex.split(re.search("Perhaps: (.*)", message)[1])
    assert path.endswith("my log.csv")
    VISIT.assert_found(command(table(columns), shlex.join(options)))


@pytest.mark.parametrize("name", ["start_end.csv", "gaps.csv", "no_header.dat", "access.log", "mmss_header.csv"])
def test_the_suggestion_for_a_sample_log(command, name):
    message = command(content := (CASES / name).read_bytes(), "--start 1")
    assert "--start does not describe a queue" in message
    options = re.search(r'Perhaps: .*\.csv" (.*)', message)[1]
    assert command(content, options)["pk_mean_wait"] == pytest.approx(37.29, rel=1e-3)


def test_a_doubt_comes_first_in_the_report_and_its_option_stays_whole():
    lines = str(analyze_file(CASES / "response_time.csv", "timeStamp", "elapsed")).splitlines()
    assert lines[0].startswith("There is no verdict yet")
    assert any("--response elapsed" in line for line in lines[:8])


def test_doubts_about_arrays_speak_of_keywords():
    assert "give gaps= in place of arrival_times=" in analyze(VISIT.gaps, TOOK).doubts[0]
    assert "give end= in place of service_times=" in analyze(VISIT.arrival, VISIT.end).doubts[0]
    assert "give response= in place of service_times=" in analyze(VISIT.arrival, VISIT.response).doubts[0]
    assert not analyze(VISIT.arrival, VISIT.response, as_given=True).doubts
    for mark in ("", "."):
        t = np.array(each(digits(mark), MINUTES.arrival), float)
        formula = re.search("If so, (.*) turns", analyze(t, MINUTES.service).doubts[0])[1]
        MINUTES.assert_found(analyze(eval(formula, {"t": t}), MINUTES.service).to_dict())


def test_clean_logs_are_not_doubted(tmp_path):
    rng, path = np.random.default_rng(3), tmp_path / "log.csv"
    laws = [mg.Deterministic(1), mg.Exponential(mean=1), mg.LogNormal(mean=1, scv=10), mg.Discrete([1, 3], [0.5, 0.5])]
    for law in few(laws * 60, 48):
        load, scale, decimals = rng.choice([0.1, 0.6, 0.95, 1.3]), rng.choice([2, 5, 40, 900]), rng.choice([0, 1, 2, 6])
        arrival = (rng.choice([0, 8, 600]) + rng.exponential(scale, 120).cumsum()).round(decimals)
        service = (law.rvs(120, rng=rng) / law.mean() * load * scale).round(decimals)
        path.write_text(log(arrival, service, order=rng.permutation(120) if rng.random() < 0.3 else slice(None)))
        assert read_log(path, "at", "took").doubts == ()


def test_short_opening_hours_do_not_overstate_the_rate():
    arrival = np.random.default_rng(1).exponential(1, 400_000).cumsum()
    arrival = arrival[arrival % 100 < 8]  # leaving out the long gaps and no more would give 7 / 6
    assert analyze(arrival, np.full(arrival.size, 0.5), closed=50).arrival_rate == pytest.approx(1, rel=0.02)


def test_closed_is_a_length_and_not_a_switch():
    with pytest.raises(ValueError, match="positive time"):
        analyze(VISIT.arrival, TOOK, closed=True)
    assert "longer time" in analyze(VISIT.arrival, TOOK, closed=1.0 + VISIT.gaps.min()).doubts[0]


def test_a_stopwatch_that_starts_again_each_day(follow, command):
    days = [Visit(seed, 50, opens=0) for seed in (1, 2, 3)]
    columns = {role: np.concatenate([getattr(day, role) for day in days]) for role in ("arrival", "start", "end")}
    options = "--arrival arrival --start start --end end"
    found = follow(table(columns), options, "--days several")
    assert found["arrival_rate"] == pytest.approx(145 / sum(np.ptp(day.arrival) for day in days))
    assert found["replay_mean_wait"] == pytest.approx(np.mean(columns["start"] - columns["arrival"]))
    assert follow(table(columns), options, "--days one")["servers"] == 3
    assert "index 50" in analyze(columns["arrival"], columns["end"] - columns["start"]).doubts[0]
    slip = np.where(np.arange(150) == 90, 60, VISIT.arrival - VISIT.arrival[0])
    assert not analyze(slip, TOOK).doubts


@pytest.mark.parametrize("first", [0, np.nan])
@pytest.mark.parametrize("opens", [60, 5000])
def test_gaps_that_do_not_say_when_the_first_customer_came(first, opens):
    visit = Visit(opens=opens)
    gaps = np.append(first, visit.gaps[1:])
    assert "make the first gap" in analyze(gaps=gaps, end=visit.end).doubts[0]
    visit.assert_found(analyze(gaps=np.append(visit.arrival[0], gaps[1:]), end=visit.end).to_dict())
    visit.assert_found(analyze(gaps=gaps, end=visit.end - visit.arrival[0]).to_dict())
    visit.assert_found(analyze(gaps=gaps, start=visit.start, end=visit.end).to_dict())
    visit.assert_found(analyze(gaps=np.diff(visit.arrival), service_times=visit.service).to_dict())


def test_ends_in_another_time_zone():
    assert "one clock" in analyze(VISIT.arrival, end=VISIT.end + 3600).doubts[0]


@pytest.mark.parametrize(
    ("at", "per", "remedy"),
    [(1000, 1, "--arrival-unit ms --service-unit s"), (1, 60, "--arrival-unit s --service-unit min")],
)
def test_units_that_leave_the_server_idle(follow, at, per, remedy):
    VISIT.assert_found(follow(log(VISIT.arrival * at, TOOK / per), "--arrival at --service took", remedy))
    assert analyze(VISIT.arrival * at, TOOK / per).verdict == "cannot tell"


def test_responses_in_a_larger_unit_than_the_arrivals():
    assert "another unit" in analyze(VISIT.arrival * 1000, response=VISIT.response).doubts[0]


def test_naming_the_unit_settles_a_load_that_is_really_high(command):
    found = command(log(VISIT.arrival, TOOK * 30), "--arrival at --service took --arrival-unit s --service-unit s")
    assert (found["verdict"], found["checks"]["load"]["passed"]) == ("does not fit", False)


def test_times_of_day_with_dots(command):
    columns = {role: [clock(at).replace(":", ".") for at in getattr(VISIT, role)] for role in ("arrival", "end")}
    VISIT.assert_found(command(table(columns), "--arrival arrival --end end"))


def test_starts_given_as_arrivals(follow):
    content = table({"start": each(clock, VISIT.start), "end": each(clock, VISIT.end), "took_s": TOOK})
    for options in ("--arrival start --end end", "--arrival start --service took_s"):
        assert follow(content, options, "--as-given")["replay_mean_wait"] == 0
    assert "when each service began" in analyze(VISIT.start / 10, TOOK / 10).doubts[0]


def test_the_least_gap_of_a_short_log_is_not_a_tick_of_its_clock():
    arrival = np.array([0, 31, 140, 175, 290, 333, 401, 520, 557, 640, 702, 815])
    assert not analyze(arrival, response=[35, 12, 40, 9, 11, 20, 14, 8, 17, 25, 13, 10]).doubts
