"""One synthetic route, Alpha to Bravo by way of a nameless point, in the layouts of other programs."""

POSITIONS = [(49.5, -6.25), (48.0, -10.5), (-0.5, -30.75)]


def kml(body):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="urn:gx"><Document>{body}</Document></kml>'


def placemark(shape, coordinates, more=""):
    return f"<Placemark>{more}<{shape}><coordinates>{coordinates}</coordinates></{shape}></Placemark>"


def rou_block(number, name, lat, lon, speed, leg):
    return (
        f"\nWAYPOINT: {number}\nName: {name}\nLatitude: {lat}\nLongitude: {lon}\nSOG: {speed}\n"
        f"Name display flag: 1\nLeg type: {leg};N/A::0\n"
    )


FOREIGN = {
    "rt3": """<TSH_Route RtVersion="3" RtName="South">TSH RtServer route data file.<WayPoints WPCount="3">
<WayPoint WPName="Alpha" LegType="0" Lat="2970" Lon="-375"/>
<WayPoint WPName="" LegType="1" Lat="2880" Lon="-630"/>
<WayPoint WPName="Bravo" LegType="0" Lat="-30" Lon="-1845.0"/>
</WayPoints><Calculations><Calculation><WayPointExs>
<WayPointEx ETD="0" Speed="0"/><WayPointEx ETD="0" Speed="12"/><WayPointEx ETD="0" Speed="14.5"/>
</WayPointExs></Calculation></Calculations></TSH_Route>""",
    "rte": """<!DOCTYPE root><route xmlns="http://www.sevencs.com/eglobe/route" name="South">
<defaults><plannedSpeed>12</plannedSpeed></defaults><waypoints>
<waypoint name="Alpha"><position latitude="49.5" longitude="-6.25"/><legType>rhumbline</legType></waypoint>
<waypoint><position latitude="48" longitude="-10.5"/><legType>rhumbline</legType></waypoint>
<waypoint name="Bravo"><position latitude="-0.5" longitude="-30.75"/><legType>greatcircle</legType>
<plannedSpeed>14.5</plannedSpeed></waypoint></waypoints></route>""",
    "rou": "Chart system route file: a.rou\nRoute name: South\nSOG default: 9.9e+000\nNumber of waypoints: 2\n"
    + rou_block(0, "Alpha", "4.95e+001", "-6.25e+000", "1.2e+001", 1)
    + rou_block(1, "", "4.8e+001", "-1.05e+001", "1.45e+001", 2)
    + rou_block(2, "Bravo", "-5.0e-001", "-3.075e+001", "1.0e+001", 1),
    "jrc": """// ROUTE SHEET exported by JRC ECDIS.
// <<NOTE>>Lines like this are comments.
// South,<Normal>,
// WPT No.,LAT,,,LON,,,PORT[NM],STBD[NM],Arr. Rad[NM],Speed[kn],Sail(RL/GC),ROT[deg/min],Turn Rad[NM],Time Zone,,Name
000,49,30.000,N,006,15.000,W,***,***,***,***,***,***,***,00:00,E,Alpha,
001,48,00.000,N,010,30.000,W,0.50,0.50,0.50,012.0,RL,022.92,0.50,01:00,W,
002,00,30.000,S,030,45.000,W,0.50,0.50,0.50,014.5,GC,027.69,0.50,02:00,W,Bravo
""",
    "opencpn": """South
Name\tSouth
Speed (Kts)\t12
Departure Time (%x %H:%M)\t01/12/2024 08:00

Leg\tTo waypoint\tDistance\tBearing\tLatitude\tLongitude\tETE\tETA\tSpeed\tNext tide event\tDescription\tCourse\tETD
---\tAlpha\t 2.5 NMi\t165 °M\t49° 30.0' N\t006° 15.0' W\t24M\tStart: 01/12/2024 08:00 (Daytime)\t12\t\t\t242 °M
1\t\t191 NMi\t242 °M\t48° 00.0' N\t010° 30.0' W\t15H\t01/12/2024 23:55 (Nighttime)\t12\t\t\t200 °M
2\tBravo\t3090 NMi\t200 °M\t00° 30.0' S\t030° 45.0' W\t8D\t01/21/2024 21:00 (Nighttime)\t14.5\t\t\tArrived
""",
    "kml": kml(
        "<name>South.kml</name><Folder>"
        + placemark("Point", "-6.25,49.5", "<name>Alpha</name>")
        + placemark("Point", "-10.5,48", '<ExtendedData><Data name="SOG"><value>12 kn</value></Data></ExtendedData>')
        + placemark(
            "Point",
            "-30.75,-0.5",
            '<name>Bravo</name><ExtendedData><SchemaData><SimpleData name="speed_kn">14.5</SimpleData>'
            '<SimpleData name="Leg type">GC</SimpleData></SchemaData></ExtendedData>',
        )
        + "</Folder>"
        + placemark("LineString", "-6.25, 49.5, 0\n\t349.5,48 -30.75,-0.5,0")
    ),
    "geojson": """{"type": "FeatureCollection", "name": "South", "features": [
{"type": "Feature", "geometry": {"type": "Point", "coordinates": [-30.75, -0.5, 0]},
 "properties": {"NAME": "Bravo", "seq": 10, "speed": {"value": -99, "unit": "m/s"}}},
{"type": "Feature", "geometry": null, "properties": null},
{"type": "Feature", "geometry": {"type": "Point", "coordinates": ["-6.25", "49.5"]},
 "properties": {"NAME": "Alpha", "seq": 1, "speed": {"value": 22.224, "unit": "km/h"}, "sailing": "RL"}},
{"type": "Feature", "geometry": {"type": "Point", "coordinates": [-10.5, 48]},
 "properties": {"NAME": null, "seq": 2, "speed": "14.5 kn", "sailing": "GC"}}]}""",
    "json": """{"name": "South", "speed_kn": 12, "waypoints": [{"name": "Alpha", "lat": 49.5, "lng": -6.25},
{"lat": "48 00.0 N", "lng": "010 30.0 W"},
{"name": "Bravo", "speed_kn": 14.5, "geometry": "Orthodrome", "position": {"latitude": -0.5, "longitude": -30.75}}]}""",
}
