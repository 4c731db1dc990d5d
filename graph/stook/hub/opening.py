"""Making a hub on first use, bringing an older one up to date, and refusing one that has lost its ledger."""

from contextlib import closing

from stook.accounts import accounts
from stook.accounts.database import accounts_database
from stook.model.addresses import DEFAULT_BASE_URL, checked_base_url
from stook.model.errors import HubError, UsageError
from stook.model.limits import Limits
from stook.model.progress import silent
from stook.model.system_user import OPERATOR_NAME
from stook.pipeline.history.connecting import connect_stored_records
from stook.pipeline.publish import move, outbox, publishing
from stook.pipeline.publish.erasing import clear_name
from stook.pipeline.publish.hooks import ledger_hooks
from stook.pipeline.publish.provenance import has_provenance, record_provenance
from stook.storage.data_folder import DataFolder
from stook.storage.endpoints import Endpoints
from stook.storage.ledger import connection, duplicates, sources, submissions
from stook.storage.ledger.connection import Ledger, set_setting, setting


def prepare(folder: DataFolder, base_url: str | None, store: Endpoints | None, limits: Limits) -> None:
    """Readies a data folder for use. A hub with no store moves to the one given."""
    wanted = base_url and checked_base_url(base_url)
    if not _is_ready(folder):
        with folder.locked():
            bring_up_to_date(folder, wanted or DEFAULT_BASE_URL, limits)
    with folder.reading() as ledger:
        if wanted and wanted != (held := setting(ledger, "base_url")):
            raise UsageError(f"this hub's base URL is {held}; `stook rebuild --base-url {wanted}` moves it")
        attached = outbox.external_store(ledger)
    if store and attached and attached.endpoints.query != store.query:
        raise UsageError(f"this hub's store is {attached.endpoints.query}; `stook rebuild --store URL` moves it")
    if store and not (attached and attached.endpoints == store):
        move(folder, store, silent)


def bring_up_to_date(folder: DataFolder, base_url: str, limits: Limits) -> None:
    """The caller holds the writer's lock. The base URL is for a new hub."""
    if folder.has_parts_beside_ledger and not _format_version(folder):
        raise HubError(
            f"the hub in {folder.path} is damaged: {folder.ledger_path.name} is missing or empty. "
            "Put the file back, or restore a backup into a new folder with `stook restore`"
        )
    folder.ledger_path.touch(0o600)
    folder.close_to_others()
    with closing(connection.connect(folder.ledger_path)) as ledger:
        connection.migrate(ledger)
        if not setting(ledger, "generation"):
            with publishing(folder, ledger, afresh=True):
                set_setting(ledger, "base_url", base_url)
        if setting(ledger, "upgrade_pending"):
            with accounts_database(folder) as database:
                names = frozenset(account.name for account in accounts.all_accounts(database))
            with publishing(folder, ledger, afresh=True):
                _finish_upgrade(ledger, names, limits)


def _finish_upgrade(ledger: Ledger, account_names: frozenset[str], limits: Limits) -> None:
    """Version 1 did not tell system users from accounts, so every name that is no account's is taken for one."""
    for (who,) in ledger.execute("SELECT DISTINCT who FROM submissions").fetchall():
        agent = who if who in {*account_names, "schedule"} else OPERATOR_NAME
        ledger.execute("UPDATE submissions SET agent = ? WHERE who = ?", (agent, who))
    for source in sources.all_sources(ledger):
        clear_name(ledger, source.name)
    connect_stored_records(ledger)
    for hooks in ledger_hooks():
        hooks.upgrade(ledger, account_names, limits)
    for submission in submissions.history(ledger, None):
        if has_provenance(ledger, submission.number):
            record_provenance(ledger, submission)
    duplicates.unsettle_all(ledger)
    set_setting(ledger, "upgrade_pending", "")


def _is_ready(folder: DataFolder) -> bool:
    if _format_version(folder) != connection.FORMAT_VERSION:
        return False
    with folder.reading() as ledger:
        return bool(setting(ledger, "generation")) and not setting(ledger, "upgrade_pending")


def _format_version(folder: DataFolder) -> int:
    if not (folder.ledger_path.exists() and folder.ledger_path.stat().st_size):
        return 0
    with folder.reading() as ledger:
        return connection.format_version(ledger)
