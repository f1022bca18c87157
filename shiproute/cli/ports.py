"""`shiproute ports`."""

from argparse import Namespace

from shiproute.cli.output import plain, print_json, print_table
from shiproute.geo.notation import format_position
from shiproute.geo.ports import search_ports


def run(arguments: Namespace) -> None:
    text = " ".join(arguments.text)
    ports = search_ports(text)
    if arguments.json:
        keys = ("name", "country", "code", "lat", "lon")
        print_json({"ports": [{key: getattr(port, key) for key in keys} for port in ports]})
    elif ports:
        rows = ([port.label, port.code, format_position(port.lat, port.lon)] for port in ports)
        print_table(["Port", "UN/LOCODE", "Position"], rows, "<<<")
    else:
        print(f'No port matches "{plain(text)}".')
