from collections import Counter

import pytest

from shiproute.base.errors import InputError
from shiproute.geo.ports import all_ports, find_port, search_ports


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("new york", "USNYC"),
        ("Rotterdam", "NLRTM"),
        ("Singapore", "SGSIN"),
        ("SHANGHAI", "CNSHA"),
        ("Port of Los Angeles", "USLAX"),
        ("Halifax", "CAHAL"),
        ("Montréal", "CAMTR"),
        ("Antwerp", "BEANR"),
        ("Antwerpen", "BEANR"),
        ("Genoa", "ITGOA"),
        ("Gdańsk", "PLGDN"),
        ("Göteborg", "SEGOT"),
        ("Tromsø", "NOTOS"),
        ("Bombay", "INBOM"),
        ("St. Petersburg", "RULED"),
        ("fr leh", "FRLEH"),
        ("Sydney", "AUSYD"),
        ("Sydney, Canada", "CASYD"),
        ("boston uk", "GBBOS"),
    ],
)
def test_the_port_that_a_master_means_comes_first(text, code):
    assert search_ports(text)[0].code == find_port(text).code == code


def test_the_start_of_a_name_is_enough_to_search_but_not_to_choose():
    assert search_ports("rott")[0].label == "Rotterdam, Netherlands"
    assert len(search_ports("port", limit=5)) == 5
    with pytest.raises(InputError, match="Did you mean Rotterdam"):
        find_port("rott")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Manzanillo", r"several ports.*Panama.*Mexico"),
        ("Roterdam", "Did you mean Rotterdam"),
        (" ", "LOCODE"),
    ],
)
def test_doubt_is_met_with_advice(text, message):
    with pytest.raises(InputError, match=message):
        find_port(text)


def test_every_port_can_be_told_from_the_others():
    ports = all_ports()
    assert [key for key, count in Counter(port.code or port.label for port in ports).items() if count > 1] == []
    assert [find_port(port.label) for port in ports[:25]] == list(ports[:25])


def test_great_ports_lead_and_inland_towns_are_gone():
    assert {"Rotterdam", "Singapore", "Shanghai"} <= {port.name for port in all_ports()[:10]}
    assert not {"Denver", "Calgary", "Harare", "Pittsburgh"} & {port.name for port in all_ports()}
