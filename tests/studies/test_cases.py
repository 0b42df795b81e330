"""Reading a case, and changing its keys."""

import pytest

from heliosize.studies import InputError, load_case
from heliosize.studies.cases.examples import example_names, example_text
from heliosize.studies.cases.overrides import read_settings
from support.dairy import WINTER, dairy
from support.shared import shared_file


def problems(*arguments):
    with pytest.raises(InputError) as error:
        load_case(*arguments)
    return dict(error.value.problems)


@pytest.mark.parametrize("name", example_names())
def test_a_case_written_out_in_full_is_the_same_case(name):
    table = load_case(name).as_table()
    assert load_case(table).as_table() == table


@pytest.mark.parametrize("name", ["cpvt_orc", "dairy", "datasheet", "delicias", "fresnel"])
def test_the_reference_cases_load(name):
    assert load_case(shared_file(f"cases/{name}.toml")).title


def test_all_errors_are_reported_together_by_key():
    mistakes = {"process.temprature": "95 degC", "process.makeup": 19, "design.series": [9, 2]}
    found = problems("dairy", mistakes)
    assert "did you mean 'temperature'" in found["process.temprature"]
    assert "needs a unit" in found["process.makeup"]
    assert "reversed" in found["design.series"]


@pytest.mark.parametrize(
    ("key", "value", "limit"),
    [
        ("design.series", [1, 201], "200"),
        ("design.lines", 100_001, "100000"),
        ("weather.days", [WINTER] * 367, "366"),
    ],
)
def test_a_size_beyond_the_limits_names_the_limit(key, value, limit):
    assert limit in problems("dairy", {key: value})[key]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "is empty"),
        ('plant = "stoarge"', "did you mean 'storage'"),
        ("[process]\ntemperature = 95 degC", "go in quotes"),
        ("title = “Dairy”", "straight quotes"),
        ("#" * 1_000_001, "1 MB"),
        ("format = 2\n" + example_text("dairy"), "must be 1"),
    ],
    ids=range(6),
)
def test_a_file_that_is_no_case_says_why(tmp_path, text, words):
    (path := tmp_path / "case.toml").write_text(text, encoding="utf-8")
    assert words in " ".join(problems(path).values())


@pytest.mark.parametrize(
    ("changes", "currency"),
    [
        ({"fuel": "0.07 EUR/kWh", "tank": "€600 /m^3"}, "EUR"),
        ({"fuel": "0.07 $/kWh", "tank": "600 CAD/m^3"}, "CAD"),
        ({"fuel": "0.07 $/kWh", "currency": "MXN"}, "MXN"),
        ({"fuel": "0.07 /kWh"}, "USD"),
    ],
)
def test_prices_may_name_the_currency(changes, currency):
    assert load_case("delicias", {"costs": {"collector": 600} | changes}).costs.currency == currency


@pytest.mark.parametrize(
    ("currency", "price"), [("USD", "1300 MXN/MWh"), ("EUR", "$90 /MWh"), ("USD", "90 €/MWh")]
)
def test_a_price_in_another_currency_is_refused(currency, price):
    found = problems("delicias", {"costs.currency": currency, "costs.fuel": price})
    assert "nothing is converted" in found["costs.fuel"]


@pytest.mark.parametrize("given", ["0.02 kg/(s m²)", "72 kg/h/m2", "72.109 L/(h m2)", "0.05 kg/s"])
def test_a_test_flow_may_be_given_for_each_square_metre(given):
    collector = {"name": "generic-flat-plate", "test_flow": given}
    loaded = load_case("delicias", {"collector": collector}).collector
    assert loaded.test_flow == pytest.approx(0.02 * 2.5, rel=1e-5)


def test_a_misspelt_example_suggests_the_nearest():
    assert "did you mean 'dairy'" in problems("diary")["diary"]


def test_a_setting_is_toml_or_else_text():
    typed = ["design.series=5", "design.lines = [1, 9]", "process.temperature=90 degC", "title=a=b"]
    assert list(read_settings(typed).values()) == [5, [1, 9], "90 degC", "a=b"]
    with pytest.raises(InputError, match="KEY=VALUE"):
        read_settings(["design.series"])


def test_changing_a_key_leaves_the_first_case_as_it_was():
    first = dairy({"weather.days": [WINTER, WINTER | {"name": "other"}]})
    second = first.with_values({"weather.days.1.wind": "5 m/s", "objective": None})
    assert [day.wind for day in second.weather.days] == [2, 5]
    assert (second.objective, first.objective.name) == (None, "area")
    assert [day.wind for day in first.weather.days] == [2, 2]


def test_a_path_is_relative_to_the_case_file(tmp_path):
    text = example_text("cpvt-orc").split("[cpvt]")[1]
    path = tmp_path / "case.toml"
    path.write_text(f'plant = "cpvt-orc"\nweather.file = "sun/year.epw"\n[cpvt]{text}')
    assert load_case(path).files() == [tmp_path / "sun" / "year.epw"]
