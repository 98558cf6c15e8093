"""Logs as people save them give the numbers of a clean one, or a message that settles the matter."""

import csv
import io
import json
from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mg1edu.cli import main
from mg1edu.errors import CourseError
from mg1edu.traces import columns, read_log, rows

# The log crosses a noon, a midnight and the end of a month.
START = datetime(2024, 3, 30, 11, 59, 58)
ARRIVAL = [0, 3, 4000, 43202, 140000]
SERVICE = [1.5, 0.25, 1234.5, 2, 0.125]
MOMENTS = [START + timedelta(0, at) for at in ARRIVAL]
CLEAN = "at,took (s)\n" + "".join(f"{at},{took}\n" for at, took in zip(MOMENTS, SERVICE, strict=True))


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("logs") / "log.csv"


@pytest.fixture(scope="module")
def read(path):
    def reader(content, arrival="at", service="took", **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_log(path, arrival, service, **options)

    return reader


def assert_clean(log):
    np.testing.assert_allclose([log.arrival, log.service], [ARRIVAL, SERVICE], rtol=1e-12)
    assert log.time_unit == "s"


def table(arrivals, services=SERVICE, header=("at", "took (s)"), separator=","):
    csv.writer(text := io.StringIO(), delimiter=separator).writerows([header, *zip(arrivals, services, strict=True)])
    return text.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, cells in sheets.items():
        sheet = book.create_sheet(title)
        for row in cells:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@given(
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac-roman"]),
    separator=st.sampled_from(",;\t|"),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    mark=st.sampled_from(".,"),
    title=st.sampled_from(["", "Café log, March\n\n", '"Big" server; took a day\n']),
    header=st.sampled_from([("at", "took_s"), (" AT ", "Took [sec]"), ("At", "tookSeconds")]),
    order=st.permutations(range(5)),
    remark=st.text('aé ,;"\t\n', max_size=5),
)
def test_any_way_to_save_it(read, encoding, separator, ending, mark, title, header, order, remark):
    lines = [(remark, MOMENTS[i], str(SERVICE[i]).replace(".", mark)) for i in order]
    writer = csv.writer(text := io.StringIO(), delimiter=separator)
    writer.writerows([("note", *header), *lines[:2], (), *lines[2:], ("", "", "")])
    log = read((title + text.getvalue().replace("\r\n", ending)).encode(encoding))
    assert_clean(log)
    assert "2 of the rows were empty, and were skipped." in log.notes


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%dT%H:%M:%S.%f0Z",
        "%d/%m/%Y %H:%M:%S",
        "%m/%d/%Y %I:%M:%S %p",
        "%d.%m.%Y, %H:%M:%S,%f",
        "%Y/%m/%d %H:%M:%S",
        "%d-%b-%y %H:%M:%S",
        "%A, %B %d, %Y at %I:%M:%S %p",
        "%a %b %d %H:%M:%S CST %Y",
        "[%d/%b/%Y:%H:%M:%S -0700]",
        "%b %d %H:%M:%S",
        "%Y-%m-%d-%H:%M:%S",
        "%Y%m%dT%H%M%S+05:30",
        "%Y%m%d%H%M%S",
        "%Y年%m月%d日 %H:%M:%S",
    ],
)
def test_spellings_of_a_date(read, spelling):
    assert_clean(read(table(moment.strftime(spelling) for moment in MOMENTS)))


@given(
    st.lists(st.datetimes(datetime(2023, 1, 1), datetime(2025, 1, 1)), min_size=1),
    st.sampled_from(["{0}", "{0.day}.{0.month}.{0.year} {0.hour}:{0:%M:%S,%f}", "{0:%b %d %Y %I:%M:%S.%f %p}"]),
)
def test_timestamps_of_any_width_keep_their_microseconds(read, moments, spelling):
    log = read(table(map(spelling.format, moments), [1] * len(moments)), date_order="dmy")
    assert log.arrival == pytest.approx(sorted((at - min(moments)).total_seconds() for at in moments), rel=0, abs=1e-7)


def test_a_log_of_several_blocks(read):
    seconds = np.arange(40_000) * 7.25
    log = read(table((START + timedelta(0, at) for at in seconds), seconds))
    assert log.arrival.tolist() == log.service.tolist() == seconds.tolist()


def test_german_months(read):
    assert_clean(read(table(f"{at:%d. %B %Y %H:%M:%S}".replace("March", "März") for at in MOMENTS)))


@given(st.lists(st.integers(-11, 12), min_size=5, max_size=5), st.sampled_from(["%Y-%m-%dT%X%z", "%d %b %Y %X GMT%z"]))
def test_each_row_may_have_its_own_offset(read, hours, spelling):
    zones = (timezone(timedelta(hours=offset)) for offset in hours)
    moments = (at.replace(tzinfo=UTC).astimezone(zone) for at, zone in zip(MOMENTS, zones, strict=True))
    assert_clean(read(table(at.strftime(spelling) for at in moments)))


@pytest.mark.parametrize(
    "content",
    [
        table([at * 1000 for at in ARRIVAL], [took * 1e6 for took in SERVICE], ("at_ms", "took (µs)")),
        table(ARRIVAL, ["1500 ms", "0.25s", "20.575 min", "0:00:02", "0:00.125"], ("at_s", "took")),
        table(["(s)", *ARRIVAL], ["[s]", *SERVICE], ("at", "took")),
        table(
            ["0", "3", "4.000", "43.202", "140 000"], ["1,5", ",25", "1.234,5", "2", "0,125"], ("at_s", "took_s"), ";"
        ),
        table(ARRIVAL, SERVICE, ("at_s", "took_s"), " "),
        CLEAN.replace("0.25\n", "0.25\nat,took (s)\n"),
        workbook(cover=[["Notes"]], log=[["Title"], [], ["At", "Took (s)"], *zip(MOMENTS, SERVICE, strict=True)]),
        workbook(log=[["at", "took"], *zip(MOMENTS, (timedelta(0, took) for took in SERVICE), strict=True)]),
        workbook(log=[["at", "took_s"], *zip(MOMENTS, ["1,5", "0,25", 1234.5, 2, 0.125], strict=True)]),
    ],
    ids=["units", "cell units", "unit row", "thousands", "spaces", "joined", "xlsx", "xlsx durations", "xlsx text"],
)
def test_numbers_units_and_workbooks(read, content):
    assert_clean(read(content))


TWO_SHEETS = workbook(a=[["at", "took"], [0, 9], [9, 9]], b=[["at", "took"], [0, 1], [5, 2]])


@pytest.mark.parametrize(
    ("content", "message", "option", "gap"),
    [
        ("at,took_s\n1/2/2024 9:00,1\n2/2/2024 9:00,2", "row 2.*--date-order mdy", {"date_order": "dmy"}, 86400),
        ("at,took_s\n1/2/2024 9:00,1\n2/2/2024 9:00,2", "--date-order dmy", {"date_order": "mdy"}, 31 * 86400),
        ("at,took\n2024-01-01 09:00,1\n2024-01-01 09:01,2", "row 2.*--service-unit", {"service_unit": "s"}, 60),
        ("at,took\n2024-01-01 09:00,1\n2024-01-01 09:01,2", "--utilization", {"sizes": True}, 60),
        ("at,took_s\n45000.25,1\n45000.75,2", "row 2.*--arrival-unit", {"arrival_unit": "days"}, 43200),
        ("at;took\n0;1\n1,250;2", "row 3.*--decimal", {"decimal": "comma"}, 1.25),
        ("at;took\n0;1\n1.250;2", "row 3.*--decimal", {"decimal": "comma"}, 1250),
        ("at,took_s\n9|00|00,1\n9|00|07,2", "row 2.*--date-format", {"date_format": "%H|%M|%S"}, 7),
        ("at,took_s\n2024-01-01 09:00Z,1\n2024-01-01 10:01,2", "row 3.*--timezone", {"timezone": "Europe/Paris"}, 60),
        ("at,took_s\n31.3.2024 1:59 CET,1\n31.3.2024 3:00 CEST,2", "--timezone", {"timezone": "Europe/Paris"}, 60),
        ("on,at,took_s\n2024-1-1,23:59,1\n2024-1-2,0:01,2", "row 3.*--date-column", {"date_column": "on"}, 120),
        (TWO_SHEETS, "'a' and sheet 'b'.*--sheet", {"sheet": "B"}, 5),
    ],
    ids=range(12),
)
def test_what_is_ambiguous_names_the_option_that_settles_it(read, content, message, option, gap):
    with pytest.raises(CourseError, match=message):
        read(content)
    log = read(content, **option)
    assert (np.diff(log.arrival).tolist(), log.service.tolist()) == ([gap], [1, 2])


def test_headers_in_another_code_page(read):
    content = "время,работа\n0,1\n5,2".encode("cp1251")
    with pytest.raises(CourseError, match="--encoding"):
        read(content, "время", "работа")
    log = read(content, "время", "работа", encoding="cp1251")
    assert (log.arrival.tolist(), log.time_unit) == ([0, 5], None)
    assert "taken to be in the same one" in log.notes[0]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("2024-04-02 00:00:00,-1", "negative"),
        ("2024-04-02 00:00:00,", "missing"),
        ("2024-04-02 00:00:00", "missing"),
        (",1", "missing"),
        ("2024-04-02 00:00:00,nan", "not a finite number"),
        ("2024-04-02 00:00:00,3 apples", "not a finite number"),
        ("2024-04-02 00:00:00,1,5", "3 cells"),
        ('"2024-04-02" 00:00:00,1', "quotation mark"),
        ("2024-02-30 00:00:00,1", "not a timestamp"),
        ("2024-04-02 00:75:00,1", "not a timestamp"),
        ("2024-04-02 8:5:03,1", "not a timestamp"),
        ("12:30:00,1", "not a timestamp"),
        ("now,1", "not a timestamp"),
        ("Total,1238.375", "totals"),
    ],
)
def test_a_bad_row_is_named_and_never_dropped_in_silence(read, line, cause):
    with pytest.raises(CourseError, match=f"^row 9.*{cause}.*--skip-bad-rows"):
        read(f"Title\n\n{CLEAN}{line}")
    assert_clean(log := read(f"Title\n\n{CLEAN}{line}", skip_bad_rows=True))
    assert any("1 of the 6 rows as bad: row 9" in note for note in log.notes)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "is empty"),
        ("at,took\n", {}, "no rows"),
        ("Title\nat,length\n1,2", {}, r"no column 'took'.*\['at', 'length'\]"),
        ("at,took_s,took_ms\n1,2,3", {}, "column 2.*column 3"),
        ('at,took,note\n1,2,"oops\n2,3,x\n3,4,y', {"skip_bad_rows": True}, "row 2 opens a quotation mark"),
        ("at,took\n" + "".join(f"{i},2\n" for i in range(30)) + "435,60", {}, "row 32 looks like a row of totals"),
        ("at,took_s\n2024-10-27 02:30,1", {"timezone": "Europe/Paris"}, "row 2.*clocks changed"),
        (b"PK\x03\x04junk", {}, "cannot be read as .xlsx"),
        (b"\x1f\x8b\x08junk", {}, "unpack it"),
        (CLEAN, {"timezone": "Mars"}, "--timezone takes"),
        (CLEAN, {"encoding": "runes"}, "--encoding takes"),
        (CLEAN, {"service_unit": "m"}, "--service-unit must be"),
    ],
    ids=range(12),
)
def test_a_file_that_cannot_be_used(read, content, options, message):
    with pytest.raises(CourseError, match=message):
        read(content, **options)


def test_lines_inside_quotation_marks_are_counted(read):
    assert "2 of the lines are inside" in read('at,took,note\n1,2,"a\n2,3,b\n3,4,c"\n4,5,d').notes[0]


def test_the_limits(read, monkeypatch):
    monkeypatch.setattr(columns, "MOST_ROWS", 5)
    assert_clean(read(CLEAN))
    with pytest.raises(CourseError, match="limit of 5 rows"):
        read(CLEAN + "2024-04-02,1")
    monkeypatch.setattr(rows, "LARGEST_FILE", len(TWO_SHEETS))
    for content, message in ((TWO_SHEETS, "unpacked, over the limit"), (CLEAN * 100, "MB, over the limit")):
        with pytest.raises(CourseError, match=message):
            read(content)


@given(st.lists(st.sampled_from([*'0123456789,,;.:-/" \n\n', "2024-03-01 ", "1/2/24 ", "9:30", "ms", "e999", "\0"])))
def test_any_text_gives_sound_numbers_or_a_message(read, pieces):
    try:
        log = read("at,took\n" + "".join(pieces), sizes=True, skip_bad_rows=True)
    except CourseError as error:
        assert "row" in str(error) or "is not a CSV" in str(error)
    else:
        assert np.isfinite([log.arrival, log.service]).all()
        assert (log.service >= 0).all()


def test_the_command(path, capsys):
    path.write_text(table(MOMENTS, [10, 20, 30, 40, 50], ("TIMESTAMP", "GeneratedTokens")))
    command = ["analyze", str(path), "--arrival", "timestamp", "--service", "generated tokens"]
    assert main(command) == 1
    assert "--utilization" in capsys.readouterr().err
    assert main([*command, "--utilization", "-1"]) == 1
    assert "must be positive" in capsys.readouterr().err
    assert main([*command, "--utilization", "0.5", "--json", "--plot", str(path.with_suffix(".svg"))]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["rows"], found["utilization"], found["checks"]["poisson"]["passed"]) == (5, 0.5, None)
    assert (found["arrival_rate"], found["service_mean"]) == pytest.approx((4 / 140000, 17500))
    assert "<svg" in path.with_suffix(".svg").read_text(encoding="utf-8")
    assert main([*command, "--utilization", "2"]) == 0
    assert "overloaded" in capsys.readouterr().out
