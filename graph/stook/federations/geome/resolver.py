"""What an ARK stands for, and where it leads."""

from dataclasses import dataclass
from urllib.parse import quote

from stook.accounts.accounts import Account
from stook.federations.geome import arks, projects, records
from stook.federations.geome.arks import Ark
from stook.federations.geome.projects import Expedition, ExpeditionContext
from stook.federations.geome.splitting import document_key
from stook.model.values import JsonObject
from stook.storage.ledger.connection import Ledger

_TYPES = {"expedition": "http://purl.org/dc/dcmitype/Collection", "dataset": "http://purl.org/dc/dcmitype/Dataset"}
_PERSISTENCE = {
    "expedition": "It stands for the expedition as it is now, and is never given to anything else.",
    "entity": "It stands for the current version of a record, and is never given to anything else.",
    "dataset": "It stands for files that never change, and is never given to anything else.",
}


@dataclass(frozen=True)
class Resolved:
    ark: Ark
    context: ExpeditionContext
    local: str = ""
    record: int | None = None

    @property
    def expedition(self) -> Expedition:
        return self.context.expedition

    @property
    def document_key(self) -> str | None:
        """That of the record, if the ARK stands for one."""
        return document_key(self.ark.entity, self.local) if self.record else None

    @property
    def forwarded_to(self) -> str:
        """Its own web address, or else the one that the configuration gives its kind; empty if there is none."""
        ark, configuration, suffix = self.ark, self.context.configuration, quote(self.local, safe="+=:()~*")
        entity = configuration.by_alias.get(ark.entity)
        configured = {
            "expedition": configuration.expedition_forwarding_address,
            "entity": entity and entity.concept_forwarding_address,
        }
        address = ark.web_address or configured.get(ark.kind) or ""
        if address and "{suffix}" not in address:
            if ark.web_address or "{ark}" in address:
                address += "{suffix}"
            elif ark.kind == "expedition":
                address += "{ark}"
            else:
                address += "/{ark}/{suffix}"
        return address.replace("{ark}", ark.name).replace("{suffix}", suffix)

    def metadata(self) -> JsonObject:
        ark, expedition, entity = self.ark, self.expedition, self.context.configuration.by_alias.get(self.ark.entity)
        title = {"expedition": expedition.title, "dataset": f"Files uploaded to {expedition.title}"}
        return {
            "identifier": ark.name + self.local,
            "title": title.get(ark.kind) or f"{ark.entity} {self.local or 'records'} of {expedition.title}",
            "resourceType": _TYPES.get(ark.kind) or (entity.concept_uri if entity else ""),
            "creator": ark.who or expedition.owner,
            "created": ark.created,
            "expeditionCode": expedition.code,
            "expeditionTitle": expedition.title,
            "projectId": expedition.project,
            "public": not self.context.is_private,
            "doi": ark.doi,
            "webAddress": ark.web_address,
            "persistence": _PERSISTENCE[ark.kind],
        }


def resolve(ledger: Ledger, text: str, account: Account | None) -> Resolved:
    """What is private, what is gone and what never was all fail alike."""
    ark, readings = arks.split(ledger, text)
    context = projects.of_expedition(ledger, ark.expedition)
    if not (context and context.is_seen_by(account)):
        raise arks.unknown()
    for local in readings:
        if number := records.number_of(ledger, ark.expedition, ark.entity, local):
            return Resolved(ark, context, local, number)
    if readings:
        raise arks.unknown()
    return Resolved(ark, context)
