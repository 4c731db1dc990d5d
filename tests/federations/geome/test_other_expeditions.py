"""Rows and codes that belong to another expedition than the one that is written."""

from contextlib import closing
from dataclasses import replace

import openpyxl
import pytest

import stook
from stook.accounts.accounts import OPERATOR
from stook.federations.geome import upgrading, uploads
from stook.federations.geome.changes import ExpeditionChange
from stook.hub import accounts
from stook.hub.geome import expeditions, projects
from stook.hub.service import Service
from stook.read import Input
from stook.storage.ledger.connection import transaction
from support.expeditions import HASHED, PLACE, locals_of, sheets, written
from support.people import account

MEMBER = replace(OPERATOR, id=7, name="member", is_admin=False, sources=frozenset({"reef.open"}), projects={1: False})


def row(name, code=""):
    return PLACE | {"materialSampleID": name, "expeditionCode": code}


@pytest.fixture
def service(hub, data, tmp_path):
    hub.geome.set_project("reef", config=written(tmp_path, HASHED))
    hub.geome.set_expedition("reef", "open")
    hub.geome.set_expedition("reef", "hush", visibility="expedition members")
    with closing(Service(data)) as service:
        yield service


def send(service, file, who=OPERATOR, code="open", action=uploads.ingest):
    request = uploads.UploadRequest(
        files=[Input(file, file.name)],
        account=who,
        limits=service.limits,
        settings=service.settings,
        project="reef",
        expedition=code,
    )
    return action(service.folder, request)


def outsiders_have(service, dataset):
    return bool(expeditions.file_names(service, None, expeditions.resolve(service, None, dataset.ark).ark))


def test_a_file_that_names_a_private_expedition_by_its_source_is_not_public(hub, service, tmp_path):
    send(service, *sheets(tmp_path, Samples=[row("theirs", "reef.hush"), row("mine", "open")]))
    assert [outsiders_have(service, each) for each in hub.geome.datasets("reef", "open")] == [False]


@pytest.mark.slow
def test_rows_of_a_hidden_a_removed_or_a_misspelled_expedition_are_rejected(hub, service, tmp_path):
    hub.geome.set_expedition("reef", "gone", visibility="project members")
    hub.geome.remove_expedition("reef", "gone")
    for who, code in (
        (MEMBER, "hush"),
        (MEMBER, "gone"),
        (OPERATOR, "gone"),
        (OPERATOR, "HUSH"),
        (OPERATOR, "reef.hush"),
    ):
        report = send(service, *sheets(tmp_path, Samples=[row("theirs", code), row("mine", "open")]), who)
        assert [(each.level, each.code, each.line) for each in report.findings] == [("error", "mixed-source", 2)]
        assert locals_of(hub, "Sample") == ["mine"]
    hub.rollback("reef.gone")
    for code in ("hush", "gone"):
        hub.geome.set_expedition("reef", code, visibility="anyone")
    assert [outsiders_have(service, each) for each in hub.geome.datasets("reef", "open")] == [False] * 5


def test_the_answer_does_not_tell_a_hidden_code_from_an_unknown_one(hub, service, tmp_path):
    def answer(code, who=MEMBER):
        report = send(service, *sheets(tmp_path, Samples=[row("a"), row("b", code)]), who, action=uploads.validate)
        return report.counts.rejected, [(each.level, each.message.replace(code, "")) for each in report.findings]

    assert answer("hush") == answer("none") != answer("none", OPERATOR)
    hub.geome.remove_expedition("reef", "hush")
    assert answer("hush") == answer("none")
    hub.geome.remove_expedition("reef", "hush", purge=True)
    assert answer("none") == answer("none", OPERATOR)
    assert answer("none")[0] == 0


def test_nor_does_the_dataset_tell_them_apart(service, tmp_path):
    for code in ("hush", "none"):
        send(service, *sheets(tmp_path, Samples=[row("a"), row("b", code)]), MEMBER)
    hidden, unknown = expeditions.described(service, MEMBER, "reef", "open").datasets
    assert replace(hidden, ark=unknown.ark, created=unknown.created) == unknown
    assert not outsiders_have(service, unknown)


@pytest.mark.slow
def test_a_sheet_that_is_not_read_makes_the_file_depend_on_the_expedition_that_it_names(hub, service, tmp_path):
    for title, header, code in (
        ("Notes", "expeditionCode", "hush"),
        ("Lists", "Expedition code", "Hush"),
        ("Notes", "expeditionCode", "open"),
    ):
        book = openpyxl.Workbook()
        book.active.title = "Samples"
        book.active.append(list(row("s1")))
        book.active.append(list(row("s1").values()))
        skipped = book.create_sheet(title)
        for cells in (["Not for upload"], ["site", header], ["Den", code]):
            skipped.append(cells)
        book.save(tmp_path / "book.xlsx")
        assert send(service, tmp_path / "book.xlsx", MEMBER).status == "published"
    assert [outsiders_have(service, each) for each in hub.geome.datasets("reef", "open")] == [False, False, True]


def upgraded(service, was_private=""):
    """Version 1 had neither of these tables. Its migration hides the files of a source that it knows was private."""
    with service.folder.writing() as ledger, transaction(ledger, write=True):
        ledger.execute("DELETE FROM datasets")
        ledger.execute("DELETE FROM dataset_expeditions")
        ledger.execute("UPDATE submissions SET shows_files = source <> ? OR action <> 'ingest'", (was_private,))
        upgrading.upgrade(ledger, frozenset(), service.limits)


def test_an_upgrade_withholds_rows_of_an_expedition_whose_code_was_used_again(hub, service, tmp_path):
    send(service, *sheets(tmp_path, Samples=[row("a", "open"), row("b", "hush")]), code=None)
    with service.folder.writing() as ledger, transaction(ledger, write=True):
        # Version 1 left a shared file when it removed an expedition.
        ledger.execute("DELETE FROM dataset_expeditions")
    hub.geome.remove_expedition("reef", "hush", purge=True)
    hub.geome.set_expedition("reef", "hush")
    send(service, *sheets(tmp_path, Samples=[row("c", "open"), row("d", "hush")]), code=None)
    upgraded(service)
    held = hub.geome.datasets("reef", "open")
    assert [(each.files, outsiders_have(service, each)) for each in held] == [
        (["Samples.csv"], False),
        (["Samples.csv"], True),
    ]


def test_an_upgrade_withholds_rows_that_an_expedition_did_not_take_in_private(hub, service, tmp_path):
    send(service, *sheets(tmp_path, Samples=[row("b")]), code="hush")
    with service.folder.writing() as ledger, transaction(ledger, write=True):
        ledger.execute("UPDATE submissions SET at = '2020-01-01T00:00:00Z'")
    send(service, *sheets(tmp_path, Samples=[row("a"), row("c", "hush")]))
    hub.geome.set_expedition("reef", "hush", visibility="anyone")
    upgraded(service, was_private="reef.hush")
    assert not outsiders_have(service, hub.geome.datasets("reef", "open")[0])


@pytest.mark.slow
def test_a_removed_code_is_taken_except_for_its_owner_and_the_administrator(hub, service, data, caplog):
    for name in ("head", "owner", "other"):
        account(data, name)
        projects.add_member(service, OPERATOR, 1, name, as_admin=name == "head")

    def make(name):
        expeditions.add(service, accounts.named(service, name), 1, "trip", ExpeditionChange())

    make("owner")
    for name in ("owner", "head"):
        hub.geome.remove_expedition("reef", "trip")
        with pytest.raises(stook.UsageError, match="the code trip is taken"):
            make("other")
        make(name)
    for code in ("trip", "open", "hush"):
        hub.geome.remove_expedition("reef", code, purge=code != "trip")
    hub.geome.remove_project("reef")
    causes = ["a new expedition has taken its code"] * 2 + ["its project was removed"]
    assert caplog.messages == [f"The removal of reef.trip can no longer be undone: {cause}." for cause in causes]
