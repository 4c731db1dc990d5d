"""What was replaced in private is published only by someone who asks for it by number."""

import pytest

import stook
from support.expeditions import PLACE, sheets


@pytest.mark.slow
def test_a_plain_rollback_does_not_publish_a_draft(hub, tmp_path):
    def upload(locality, **options):
        files = sheets(tmp_path, Events=[PLACE | {"eventID": "E1", "locality": locality}])
        return hub.geome.ingest(files, project="p", expedition="trip", **options).submission

    draft = upload("Secret reef", private=True)
    upload("Coast")
    hub.geome.set_expedition("p", "trip", visibility="anyone")

    with pytest.raises(stook.UsageError, match=f"name submission {draft}"):
        hub.rollback("p.trip")
    assert b"Secret" not in b"".join(hub.export())

    report = hub.rollback("p.trip", to=draft)
    assert [finding.level for finding in report.findings] == ["message", "warning"]
    assert b"Secret" in b"".join(hub.export())
    assert hub.rollback("p.trip").status == "published"
