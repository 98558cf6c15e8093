"""One queue, written down in any shape, gives the same figures."""

import json
import re
from datetime import datetime, time, timedelta

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from sheets import CASES, Visit, clock, dated, stopwatch, table, twelve_hour, workbook

from mg1edu.errors import CourseError
from mg1edu.traces import analyze, analyze_file, analyze_log, read_log

BASE = (150, 0.619, 37.29, 34.75)
SHEET = {"arrival": "came", "start": "began", "end": "left"}
SHAPES = [
    [coming, *serving.split()]
    for coming in ("arrival", "gaps")
    for serving in ("service", "start end", "end", "response", "start service", "end service", "start response")
] + [["end", "response"], ["start", "end", "response"]]


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    path = tmp_path_factory.mktemp("logs") / "log"

    def run(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return analyze_file(path, **options)

    return run


def sheet(visit, spelling=clock):
    return {name: list(map(spelling, getattr(visit, role).tolist())) for role, name in SHEET.items()}


@pytest.mark.parametrize(
    ("name", "options", "right"),
    [
        ("start_end.csv", {"arrival": "arrived", "start": "started", "end": "ended"}, BASE),
        ("start_end.csv", {"arrival": 2, "end": "ended"}, BASE),
        ("start_end_dated.csv", {"arrival": "arrived", "start": "started", "end": "ended"}, BASE),
        ("gaps.csv", {"gaps": "interarrival", "service": "service"}, BASE),
        ("mmss_header.csv", {"arrival": "arrived", "service": "service"}, BASE),
        ("no_header.dat", {"arrival": 1, "service": 2}, BASE),
        ("access.log", {"arrival": "time_local", "service": "request_time"}, BASE),
        ("response_time.csv", {"arrival": "timeStamp", "response": "elapsed"}, (200, 0.419, 17.77, 23.56)),
        ("sacct_days.txt", {"arrival": "Submit", "service": "Elapsed"}, (120, 0.505, 22580, 14940)),
        (
            "requests.jsonl",
            {"arrival": "timestamp", "service": "output_length", "arrival_unit": "ms", "service_unit": "s"},
            BASE,
        ),
    ],
)
def test_the_sample_logs(name, options, right):
    found = analyze_file(CASES / name, **options)
    assert (found.rows, found.utilization, found.pk_mean_wait, found.replay_mean_wait) == pytest.approx(right, rel=1e-3)
    assert found.verdict == "fits"


@given(st.integers(0, 10**6), st.sampled_from(SHAPES), st.sampled_from([1, 0.1, 1e-3, 1 / 60, 1 / 86400, 7e6]))
def test_any_shape_in_any_unit(study, seed, roles, scale):
    """Most of these units cannot hold the ties between one customer's end and the next one's start."""
    visit = Visit(seed, 120, opens=0, gap=12, load=0.55)
    columns = {role: getattr(visit, role) * scale for role in roles}
    keywords = {{"arrival": "arrival_times", "service": "service_times"}.get(r, r): v for r, v in columns.items()}
    for found in (analyze(**keywords), study(table(columns), **{role: role for role in roles})):
        visit.assert_found(found.to_dict(), 1 if found.time_unit else 1 / scale)
        assert found.checks.get("server", found.checks["load"]).passed
        if found.servers:
            assert found.measured_mean_wait == pytest.approx(found.replay_mean_wait)
    assert (found.servers == 1) is (len(roles) == 3)


def with_am_or_pm(seconds):
    return f"{twelve_hour(seconds)} {'a.m.' if seconds // 43200 % 2 == 0 else 'PM'}"


@given(
    seed=st.integers(0, 10**6),
    hour=st.sampled_from([8, 11, 12, 22.5, 23.9]),
    spelling=st.sampled_from([clock, twelve_hour, with_am_or_pm, dated]),
    order=st.sampled_from(["as they came", "newest first", "shuffled"]),
    roles=st.sampled_from([("arrival", "start", "end"), ("arrival", "end")]),
)
def test_a_sheet_may_pass_noon_or_midnight_in_any_order(study, seed, hour, spelling, order, roles):
    visit = Visit(seed, opens=int(3600 * hour))
    rows = {"as they came": slice(None), "newest first": slice(None, None, -1)}
    content = table(sheet(visit, spelling), rows.get(order, np.random.default_rng(seed).permutation(150)))
    columns = {role: SHEET[role] for role in roles}
    try:
        found = study(content, **columns)
    except CourseError as error:
        assert order == "shuffled"
        assert "--days one" in str(error)
        found = study(content, **columns, days="one")
    visit.assert_found(found.to_dict())


@pytest.mark.parametrize(
    "cell",
    [
        lambda at: time(at // 3600 % 24, at // 60 % 60, at % 60),
        lambda at: timedelta(seconds=at),
        lambda at: datetime(2025, 3, 4) + timedelta(seconds=at),
        lambda at: at / 86400,
        lambda at: 45720 + at / 86400,
        lambda at: time.fromisoformat(clock(at)) if at < 86400 else datetime(1899, 12, 31) + timedelta(seconds=at),
    ],
)
def test_a_spreadsheets_time_cells(study, cell):
    visit = Visit(opens=23 * 3600)
    visit.assert_found(study(workbook(sheet(visit, cell)), **SHEET).to_dict())


@pytest.mark.parametrize("spelling", [clock, twelve_hour])
@pytest.mark.parametrize("hour", [11, 22])
def test_a_date_written_once_for_each_day(study, spelling, hour):
    days = [Visit(seed, 200, opens=hour * 3600) for seed in (1, 2)]
    columns = {name: [cell for day in days for cell in sheet(day, spelling)[name]] for name in SHEET.values()}
    columns["on"] = ["2025-03-04", *[""] * 199, "2025-03-06", *[""] * 199]
    found = study(table(columns), **SHEET, date_column="on", closed="2h")
    assert found.arrival_rate == pytest.approx(397 / sum(np.ptp(day.arrival) for day in days))
    assert found.measured_mean_wait == pytest.approx(np.mean([day.start - day.arrival for day in days]))
    assert found.replay_mean_wait == pytest.approx(found.measured_mean_wait)


def test_only_the_arrival_has_a_date(study):
    visit = Visit(opens=23 * 3600)
    visit.assert_found(study(table(sheet(visit) | {"came": map(dated, visit.arrival)}), **SHEET).to_dict())


def test_gaps_beside_a_clock_or_with_a_blank(study):
    visit = Visit()
    visit.assert_found(study(table(sheet(visit) | {"gap_s": visit.gaps}), gaps="gap", start=2, end=3).to_dict())
    for gaps in (["-", *visit.gaps[1:]], [*visit.gaps[1:], ""]):
        visit.assert_found(study(table({"gap": gaps, "took": visit.service}), gaps="gap", service="took").to_dict())
    found = study("gap,took\n5,1\n2,oops\n3,1\n4,1", gaps="gap", service="took", skip_bad_rows=True)
    assert found.run.arrival.tolist() == [0, 5, 9]


def test_those_who_had_not_left_at_the_end_are_left_out(study):
    columns = sheet(Visit(rows=150))
    columns["left"][-2:], columns["began"][-1] = ["", "Unknown"], ""
    found = study(table(columns), **SHEET)
    assert (found.rows, found.service_mean) == (148, pytest.approx(Visit().service[:148].mean()))
    assert "The last 2 to arrive had not left" in found.notes[0]
    columns["left"][70] = ""
    with pytest.raises(CourseError, match=r"row 72, column 'left': the value is missing.*1 of the 150"):
        study(table(columns), **SHEET)
    assert study(table(columns), **SHEET, skip_bad_rows=True).rows == 147


@given(st.integers(0, 10**6))
def test_whole_minutes_with_ties_and_services_of_no_time(study, seed):
    visit, order = Visit(seed, gap=90), np.random.default_rng(seed).permutation(150)
    arrival, start, end = (times // 60 * 60 for times in (visit.arrival, visit.start, visit.end))
    assume((end == start).any())
    content = table(sheet(visit, lambda at: dated(at)[:-3]), order)
    for found in (study(content, **SHEET), study(content, arrival="came", end="left")):
        assert found.service_mean == pytest.approx(np.mean(end - start))
        assert found.replay_mean_wait == pytest.approx(np.mean(start - arrival))
        assert found.checks["server"].passed
        assert any("coarse for these services" in note for note in found.notes)


@pytest.mark.parametrize("servers", [2, 3, 5])
def test_several_servers_are_counted_and_get_no_prediction(study, servers):
    visit = Visit(servers=servers)
    found = study(table(sheet(visit)), **SHEET)
    assert (found.servers, found.verdict, found.pk_mean_wait) == (servers, "does not fit", None)
    assert found.measured_mean_wait == pytest.approx(np.mean(visit.start - visit.arrival))
    assert f"shows {servers} servers" in str(found)
    assert "overloaded" not in str(found)
    without_starts = study(table(sheet(visit)), arrival="came", end="left")
    assert without_starts.verdict == "cannot tell"
    assert re.search("contradicts one first-come server.*--start", without_starts.doubts[0])
    on_leaving = {"end": visit.end, "response": visit.response}
    assert "start=" in analyze(**on_leaving).doubts[0]
    assert analyze(**on_leaving, start=visit.start).servers == servers


def test_a_slip_of_the_pen_is_not_a_second_server(study):
    visit = Visit()
    busy = np.flatnonzero(visit.start[1:] == visit.end[:-1])
    visit.end[busy[:3]] += 2
    found = study(table(sheet(visit)), **SHEET)
    assert (found.servers, found.checks["server"].passed) == (1, True)
    assert "3 of the services began before" in found.checks["server"].message
    visit = Visit()
    visit.end[40] += 600
    found = study(table(sheet(visit)), **SHEET)
    assert found.checks["server"].passed is None
    assert "always that of row 42" in found.checks["server"].message


def test_measured_waits_show_what_the_replay_cannot():
    found = analyze([0, 1, 2, 30], start=[1, 8, 5, 31], end=[4, 10, 7, 33])
    assert (found.measured_mean_wait, found.replay_mean_wait, found.servers) == (3, 1.25, 1)
    words = " ".join(str(found).split())
    assert "1 of the customers were served before" in words
    assert "the server may pause" in words
    assert found.plot().axes[-1].get_legend_handles_labels()[1][:2] == ["Replayed", "Measured"]


def test_equal_services_stay_equal_when_subtracted():
    arrival = Visit(rows=3000).arrival * 0.1
    start = analyze(arrival, np.full(3000, 3.3)).run.start + arrival[0]
    for found in (analyze(arrival, start=start, end=start + 3.3), analyze(arrival, end=start + 3.3)):
        assert (found.service_scv, found.checks["independent"].passed) == (0, True)


def test_closed_time_is_left_out_of_the_rate_but_not_of_the_replay():
    found = analyze([0, 2, 6, 100, 103], [1, 1, 95, 1, 1], closed=10)
    assert (found.arrival_rate, found.replay_mean_wait) == (2 / 9, 1 / 5)
    assert found.plot().axes[0].get_xlim() == (0, 12)
    log = read_log(CASES / "closed_nights.csv", "arrived", "service_s", closed=timedelta(hours=2))
    assert analyze_log(log).utilization == pytest.approx(0.666, rel=0.01)


@pytest.mark.parametrize(
    ("cell", "seconds"),
    [
        ("1-11:36:42", 128202),
        ("1-11:36", 128160),
        ("36:42", 2202),
        ("35:36:42", 128202),
        ("1 day, 11:36:42", 128202),
        ("2 days 00:00:01.5", 172801.5),
        ("1.11:36:42", 128202),
        ("1:11:36:42", 128202),
        ("1d 11h 36m 42s", 128202),
        ("1h30m", 5400),
        ("2 min 5 sec", 125),
        ("1'30\"", 90),
        ("P1DT2M", 86520),
        ("PT0.5S", 0.5),
        ("0", 0),
    ],
)
def test_spellings_of_a_duration(study, cell, seconds):
    found = study(table({"at_s": [0, 10**6], "took": ["00:00:07", cell]}), arrival="at", service="took")
    assert found.run.service.tolist() == [7, seconds]


def test_slurm_with_job_steps_and_a_job_still_running(study):
    visit = Visit(gap=30_000, shape=1)
    elapsed = [f"{s // 86400}-{clock(s)}" if s >= 86400 else clock(s).removeprefix("00:") for s in visit.service]
    jobs = zip(*(map(dated, times) for times in (visit.arrival, visit.start, visit.end)), elapsed, strict=True)
    lines = [
        f"{i}{step} {' '.join(cell.replace(' ', 'T') for cell in job)}"
        for i, job in enumerate(jobs)
        for step in ("", ".batch", ".0")
    ]
    content = "\n".join(["JobID Submit Start End Elapsed", "----- ------ ----- --- -------", *lines])
    visit.assert_found(study(content, arrival="Submit", service="Elapsed").to_dict())
    visit.assert_found(study(content, arrival="Submit", start="Start", service="Elapsed").to_dict())
    content += "\n999 2026-01-01T00:00:00 2026-01-01T00:00:00 Unknown 00:05"
    visit.assert_found(study(content.replace(" ", "|"), arrival="Submit", start="Start", end="End").to_dict())


def test_an_id_with_a_point_is_not_always_a_job_step(study):
    assert study("JobID,at,took\n1.0,0,1\n1.1,5,1\n2.0,9,1", arrival="at", service="took").rows == 3


def test_json_lines_with_nested_missing_and_broken_records(study):
    visit = Visit()
    records = [
        {"at": dated(at), "job": {"took_ms": 1000 * int(s)}} for at, s in zip(visit.arrival, visit.service, strict=True)
    ]
    content = "\ufeff" + "\r\n".join(json.dumps(dict(sorted(r.items(), reverse=i % 2))) for i, r in enumerate(records))
    visit.assert_found(study(content, arrival="at", service="job.took").to_dict())
    content += '\n\n{"at": "2025-04-01 00:00:00"}\n{"at": "2025-'
    with pytest.raises(CourseError, match=r"row 152.*missing. Also bad: row 153.*--skip-bad-rows"):
        study(content, arrival="at", service="job.took")
    visit.assert_found(study(content, arrival="at", service="job.took", skip_bad_rows=True).to_dict())
    with pytest.raises(CourseError, match="save it as JSON Lines"):
        study(json.dumps(records, indent=1), arrival="at", service="job.took")


@pytest.mark.parametrize(
    ("tail", "unit"),
    [
        ("{}.000", None),
        ('"-" "Mozilla/5.0 (X11; \\"a\\", 1.5)" {}.000 0.001', None),
        ('"http://example.org/?q=1 2" "curl/8" "-" rt={}.000 urt="0.5"', None),
        ('"-" "curl/8" {}000000', "us"),
    ],
)
def test_what_may_follow_the_request_in_an_access_log(study, tail, unit):
    visit = Visit()
    lines = (
        f'2001:db8::1 - ann [04/Mar/2025:{clock(at)} +0100] "GET /a,b;c HTTP/1.1" 200 - {tail.format(took)}\n'
        for at, took in zip(visit.arrival, visit.service, strict=True)
    )
    visit.assert_found(study("".join(lines), arrival="time_local", service="request_time", service_unit=unit).to_dict())


@pytest.mark.parametrize(
    "content",
    [
        "1,2\n4,3\n9,1\n",
        "# times of 4 March\n\n  1.0\t2.0\n  4.0\t3.0\n  9.0\t1.0\n",
        "1,0;2,0\n4,0;3,0\n9,0;1,0\n",
        "1,0   2,0\n4,0   3,0\n9,0   1,0\n",
        "# at took\n1 2\n4 3\n9 1\n",
        "Counter 1, 4 March, 2025\nat,took\n1,2\n4,3\n9,1\n",
        "at,took\n(s),(s)\n1,2\n4,3\n9,1\n",
        workbook({1: [4, 9], 2: [3, 1]}),
    ],
    ids=range(8),
)
def test_columns_by_number_lose_no_row(study, content):
    run = study(content, arrival="1", service="2").run
    assert (run.arrival.tolist(), run.service.tolist()) == ([0, 3, 8], [2, 3, 1])


def test_a_header_that_is_a_number_comes_first(study):
    assert study("0,1\n1,2\n4,3", arrival="0", service="1").run.service.tolist() == [2, 3]
    assert study("0,1,2\n7,1,2\n7,4,3", arrival="1", service="2").run.service.tolist() == [2, 3]
    with pytest.raises(CourseError, match="no column '3'"):
        study("1,2\n4,3", arrival=1, service=3)


@given(
    st.sampled_from(SHAPES), st.lists(st.sampled_from([*"0159,,,,:.- \n\n", "9:30", "23:59:59", "1/2/24 ", "pm", "h"]))
)
def test_any_text_in_any_shape_gives_sound_figures_or_a_message(study, roles, pieces):
    try:
        found = study(",".join(roles) + "\n" + "".join(pieces), **{role: role for role in roles}, skip_bad_rows=True)
    except (CourseError, ValueError) as error:
        assert re.search("row|column|every", str(error))
    else:
        json.dumps(found.to_dict(), allow_nan=False)


def test_a_stopwatch_named_in_the_header(study):
    visit = Visit(opens=0)
    for spelling in (stopwatch, lambda at: stopwatch(at % 3600), lambda at: clock(at).removeprefix("00:")):
        columns = {f"{name} (mm:ss)": cells for name, cells in sheet(visit, spelling).items()}
        visit.assert_found(study(table(columns), **SHEET).to_dict())
