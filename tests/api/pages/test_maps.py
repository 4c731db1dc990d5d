import re
from itertools import accumulate

import lxml.etree
import pytest

from stook_api.pages import TEMPLATES
from stook_api.pages.maps import fitted_map

PLACES = {
    "one": [(52.5, 5.76)],
    "Europe": [(36.1, -5.3), (70.6, 23.7), (35.1, 33.4)],
    "Pacific": [(-17.5, -149.8), (-8.4, 115.2), (-17.7, 178.1)],
    "world": [(-13.5, -72), (35, 139), (64, -22), (-41, 174), (5, 40), (60, -150)],
    "edges": [(90, 180), (-90, -180), (0, 0)],
}


@pytest.mark.parametrize("places", PLACES.values(), ids=PLACES)
def test_each_dot_is_in_the_picture_and_on_its_place(places):
    fitted = fitted_map([(*place, number) for number, place in enumerate(places, 1)])

    assert len(fitted.dots) == len(places)
    for dot in fitted.dots:
        latitude, longitude = places[dot.records - 1]
        assert 0 <= dot.x <= fitted.width and 0 <= dot.y <= fitted.height
        on_earths = [
            pytest.approx((x + (longitude + 180) / 360 * width, y + (90 - latitude) / 180 * height), abs=1)
            for x, y, width, height in fitted.earths
        ]
        assert (dot.x, dot.y) in on_earths


def test_points_across_the_180th_meridian_are_side_by_side():
    fiji, samoa = fitted_map([(-17.7, 178.1, 2), (-13.8, -172.1, 1)]).dots
    assert 0 < samoa.x - fiji.x < 300


def test_a_map_of_many_points_is_small_and_counts_them_all():
    points = [(latitude, longitude, 3) for latitude in range(-90, 91, 2) for longitude in range(-180, 181, 2)]
    draw = TEMPLATES.get_template("map.html").make_module({"root": "/hub"}).draw
    drawn = draw(points, "<Map>")

    assert len(drawn) < 50_000
    assert sum(map(int, re.findall("<title>([0-9]+)", drawn))) == 3 * len(points)
    assert 'href="/hub/static/coasts.svg"' in drawn and "<Map>" not in drawn
    assert draw([(91, 0, 1), (float("nan"), 0, 1)], "Map").strip() == ""


def is_land(picture, latitude, longitude):
    """Whether a line to the east crosses an odd number of edges."""
    x, y, crossings = longitude * 20, -latitude * 20 + 0.5, 0
    for ring in re.findall(r"M([-0-9 l]+)z", picture):
        numbers = list(map(int, re.findall("-?[0-9]+", ring)))
        corners = list(zip(accumulate(numbers[::2]), accumulate(numbers[1::2]), strict=True))
        for (x1, y1), (x2, y2) in zip(corners, [*corners[1:], corners[0]], strict=True):
            crossings += (y1 < y) != (y2 < y) and x < x1 + (x2 - x1) * (y - y1) / (y2 - y1)
    return crossings % 2 == 1


@pytest.mark.slow
def test_the_coasts_are_one_small_file_that_is_cached(demo_server):
    response = demo_server.get("/static/coasts.svg")
    again = demo_server.client.get("/static/coasts.svg", headers={"If-None-Match": response.headers["etag"]})

    assert len(response.content) < 300_000
    assert lxml.etree.fromstring(response.content).get("viewBox") == "-3600 -1800 7200 3600"
    assert (again.status_code, again.headers["cache-control"]) == (304, "public, max-age=604800")
    madrid, bornholm, north_sea, atlantic = (40.4, -3.7), (55.12, 14.92), (56, 3), (0, -25)
    found = [is_land(response.text, *place) for place in (madrid, bornholm, north_sea, atlantic)]
    assert found == [True, True, False, False]
