"""The one reader of tables: text, numbers and dates as people save them."""

import csv
import datetime
import io
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from heliosize.studies import InputError
from heliosize.studies.readers.options import FileOptions
from heliosize.studies.readers.table import read_table
from heliosize.studies.readers.text import decode
from heliosize.studies.readers.times import read_times

seeded = settings(max_examples=60, derandomize=True, deadline=None, database=None)
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"]


@pytest.fixture(scope="module")
def table_in(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table.csv"

    def read(content, **how):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, **how)

    return read


@seeded
@given(
    values=st.lists(st.tuples(*[st.integers(-(10**8), 10**8)] * 2), min_size=5, max_size=30),
    marks=st.sampled_from([",.", ",,", ";.", ";,", "\t.", "\t,", "|."]),
    is_grouped=st.booleans(),
    encoding=st.sampled_from(ENCODINGS),
    newline=st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
    titles=st.lists(st.sampled_from([[], ["Boiler house"], ["Exported 2024-02-01"]]), max_size=3),
    footer=st.sampled_from([[], ["End of report"], ["Total", "1", "2"]]),
    case=st.sampled_from([str, str.upper, str.lower]),
)
def test_a_table_survives_any_way_of_saving(
    table_in, values, marks, is_grouped, encoding, newline, titles, footer, case
):
    swap = str.maketrans(".,", ",." if marks[1] == "," else ".,")
    rows = [
        [f"2023-01-{day:02}", *(f"{x / 100:{',' * is_grouped}.2f}".translate(swap) for x in pair)]
        for day, pair in enumerate(values, 1)
    ]
    header = [case(name) for name in ("Date", "Wärme (kW)", "Feed (°C)")]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=marks[0], lineterminator=newline)
    writer.writerows([*titles, header, *rows[:2], [], *rows[2:], footer])
    table = table_in(text.getvalue().encode(encoding))
    found = np.column_stack([table.column(name).numbers() for name in ("warme", "feed")])
    assert found == pytest.approx(np.array(values) / 100)
    assert table.column("feed").unit.upper() == "°C"


@seeded
@given(
    first=st.datetimes(datetime.datetime(1975, 1, 1), datetime.datetime(2050, 1, 1)),
    date=st.sampled_from(
        ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m-%d-%y", "%Y/%m/%d", "%a %d %b %Y", "%B %d %Y"]
    ),
    time=st.sampled_from([" %H:%M", " %H:%M:%S", " %I:%M %p", " %Hh%M"]),
)
def test_the_order_of_dates_comes_from_the_whole_column(table_in, first, date, time):
    first = first.replace(second=0, microsecond=0)
    moments = [first + datetime.timedelta(hours=7 * n) for n in range(150)]
    table = table_in("Time,Heat\n" + "".join(f"{t.strftime(date + time)},1\n" for t in moments))
    assert list(read_times(table).local()) == moments


def test_dates_that_fit_both_orders_are_not_guessed(table_in):
    table = table_in("Time,Heat\n03/04/2024 10:00,1\n03/04/2024 11:00,2\n")
    with pytest.raises(InputError, match=r"row 2, .*03 April 2024 or 04 March 2024.*date_order"):
        read_times(table)
    assert read_times(table, FileOptions(date_order="month-first")).local()[0].month == 3


def test_a_date_in_the_other_order_names_its_row(table_in):
    days = ["13/01/2024", "14/01/2024", "01/15/2024", "16/01/2024"]
    with pytest.raises(InputError, match=r"row 4, .*day-first like the others"):
        read_times(table_in("Date,Heat\n" + "".join(f"{day},1\n" for day in days)))


@pytest.mark.parametrize("cells", [["1.234", "2.345"], ["1,234", "2,345"], ["0", "1.200", "1.234"]])
def test_thousands_that_could_be_decimals_are_not_guessed(table_in, cells):
    mark = "\t" if "0" in cells else ";"
    text = f"Site{mark}Heat\n" + "".join(f"A{mark}{cell}\n" for cell in cells)
    with pytest.raises(InputError, match=r"could mean \d{4} or \d\.\d{3}; set decimal"):
        table_in(text).column("heat").numbers()
    as_thousands = table_in(text, decimal="," if "." in text else ".").column("heat").numbers()
    assert as_thousands[-1] > 1000


def test_one_column_of_decimal_commas_is_not_two_columns(table_in):
    assert list(table_in("Heat (kW)\n12,5\n13,25\n0\n").column("heat").numbers()) == [
        12.5,
        13.25,
        0,
    ]


def test_a_comma_in_both_roles_is_refused(table_in):
    with pytest.raises(InputError, match="row 2 has 3 cells, not 2"):
        table_in("Date,Heat\n2024-01-01,1,5\n2024-01-02,2\n2024-01-03,3\n2024-01-04,3\n")


def test_a_stray_byte_does_not_garble_the_rest():
    assert decode("Área (m²) ".encode() + b"\xe9", "x").startswith("Área (m²)")


def test_the_code_page_of_the_users_machine_comes_first(monkeypatch):
    monkeypatch.setattr("locale.getencoding", lambda: "cp1251")
    assert decode("Котельная".encode("cp1251"), "x") == "Котельная"


@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_table_is_read_or_refused_but_never_crashes(table_in, seed):
    chance = random.Random(seed)
    rows = "".join(f"{day:02}.01.2024 10:00;{day},5\n" for day in range(1, 20))
    outcomes = set()
    for _ in range(150):
        text = list(f"Meter\nTime;Heat (kW)\n{rows}")
        for _ in range(chance.randint(1, 6)):
            at = chance.randrange(len(text))
            text[at : at + chance.choice([0, 1, 40])] = chance.choice([*'";,.:-\n\t 09e#²', ""])
        try:
            table = table_in("".join(text[: chance.choice([None, None, 30])]))
            outcomes.add(len(read_times(table).clock) == len(table.columns[-1].numbers()))
        except InputError as error:
            outcomes.add("table.csv" in str(error) and "refused")
    assert outcomes == {True, "refused"}
