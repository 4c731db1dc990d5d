import subprocess
import sys

import pycountry
import pytest

from stook.profile.plausibility.outlines import outlines, outlines_around, rings
from stook.profile.plausibility.rules import rules
from stook.profile.plausibility.territories import territory

ORDINARY = {
    "Madeira": ("PRT", 32.63, -16.97),
    "Selvagens": ("PRT", 30.14, -15.87),
    "Corvo, in the Azores": ("PRT", 39.7, -31.11),
    "Bornholm": ("DNK", 55.29, 14.78),
    "El Hierro, in the Canaries": ("ESP", 27.73, -18.0),
    "Melilla": ("ESP", 35.29, -2.94),
    "Kastellorizo": ("GRC", 36.14, 29.58),
    "Lampedusa": ("ITA", 35.51, 12.6),
    "Darwin, in the Galápagos": ("ECU", 1.68, -92.0),
    "Easter Island": ("CHL", -27.12, -109.35),
    "Trindade": ("BRA", -20.51, -29.32),
    "St Peter and St Paul Rocks": ("BRA", 0.92, -29.35),
    "Cocos Island": ("CRI", 5.53, -87.06),
    "Clarión": ("MEX", 18.36, -114.72),
    "Lord Howe Island": ("AUS", -31.55, 159.08),
    "Raoul Island": ("NZL", -29.27, -177.92),
    "Marion Island": ("ZAF", -46.9, 37.75),
    "Tristan da Cunha": ("SHN", -37.11, -12.28),
    "Aldabra": ("SYC", -9.42, 46.35),
    "Rodrigues": ("MUS", -19.7, 63.42),
    "Socotra": ("YEM", 12.5, 53.9),
    "Minicoy": ("IND", 8.28, 73.05),
    "Minamitorishima": ("JPN", 24.29, 153.98),
    "Kiritimati": ("KIR", 1.87, -157.4),
    "Rangiroa": ("PYF", -15.12, -147.65),
    "Funafuti": ("TUV", -8.52, 179.2),
    "Kure Atoll": ("USA", 28.42, -178.33),
    "Palmyra Atoll": ("USA", 5.88, -162.08),
    "Kaliningrad": ("RUS", 54.7, 20.5),
    "the Vatican": ("VAT", 41.9, 12.45),
    "just over a border": ("NLD", 51.96, 7.2),
    "Moorea, as France": ("FRA", -17.53, -149.83),
    "Réunion, as France": ("FRA", -21.1, 55.5),
    "Réunion, as itself": ("REU", -21.1, 55.5),
    "Christmas Island": ("CXR", -10.48, 105.63),
    "Svalbard": ("SJM", 78.22, 15.63),
    "Greenland, as Denmark": ("DNK", 64.18, -51.7),
    "Puerto Rico, as the United States": ("USA", 18.2, -66.5),
    "Crimea, as Ukraine": ("UKR", 44.95, 34.1),
    "Crimea, as Russia": ("RUS", 44.95, 34.1),
    "Gilgit, as India": ("IND", 35.92, 74.31),
    "Western Sahara, as Morocco": ("MAR", 23.7, -15.0),
    "Kosovo, as Serbia": ("SRB", 42.2, 20.7),
    "Juba, as Sudan": ("SDN", 4.85, 31.6),
    "Hargeisa": ("SOM", 9.56, 44.06),
    "the South Pole": ("ATA", -90, 180),
    "the Bay of Biscay": ("FRA", 45.5, -4.5),
    "the Banda Sea": ("IDN", -5.5, 127.0),
    "the sea across the 180th meridian": ("TUV", -8.5, -179.0),
}
DOUBTFUL = {
    "Vienna": ("DEU", 48.2, 16.37),
    "Madrid": ("PRT", 40.4, -3.7),
    "Maseru's hinterland, which is a hole in the outline": ("ZAF", -29.55, 28.2),
    "Kansas": ("PRI", 38.5, -98.0),
    "the middle of the Atlantic": ("FRA", 35.0, -45.0),
    "the North Pole": ("NOR", 90, 0),
}


@pytest.mark.parametrize("place", ORDINARY)
def test_coasts_islands_dependencies_and_disputed_areas_belong(place):
    code, latitude, longitude = ORDINARY[place]
    assert territory(code).allows(latitude, longitude, 0)


@pytest.mark.parametrize("place", DOUBTFUL)
def test_a_point_well_inside_another_country_or_far_out_at_sea_does_not(place):
    code, latitude, longitude = DOUBTFUL[place]
    assert not territory(code).allows(latitude, longitude, 0)


def test_every_country_of_today_has_a_territory_and_no_former_one():
    assert [each.alpha_3 for each in pycountry.countries if territory(each.alpha_3) is None] == []
    assert [code for code in ("SUN", "YUG", "CSK", "DDR", "SCG", "ZAR", "ANT") if territory(code)] == []


def test_the_rules_name_only_countries_and_outlines_that_exist():
    places = rules().places
    drawn = {*places.drawn_as.values(), *(code for codes in places.also.values() for code in codes)}
    named = {*places.drawn_as, *places.also, *(code for area in places.areas.values() for code in area.countries)}

    assert drawn - {outline.code for outline in outlines()} == set()
    assert named - {each.alpha_3 for each in pycountry.countries} == set()


def test_outlines_are_read_only_when_needed_and_without_numpy():
    script = (
        "import sys, stook.pipeline.judge\n"
        "from stook.profile.plausibility.territories import territory\n"
        "assert 'shapefile' not in sys.modules\n"
        "assert territory('HUN').allows(47.6, 19.2, 0) and 'numpy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_an_outline_is_found_around_each_corner_of_its_points_and_not_beyond():
    for outline in outlines()[::10]:
        longitudes, latitudes = zip(*(point for ring in rings(outline) for point in ring), strict=True)

        assert outline in outlines_around(min(latitudes), min(longitudes))
        assert outline in outlines_around(max(latitudes), max(longitudes))
        assert outline not in outlines_around(max(latitudes) + 0.01, max(longitudes))
