"""Every router. The last takes any path of two segments or more, so it stays last."""

from stook_api.routes import (
    accounts,
    administration,
    health,
    jobs,
    oai,
    oauth,
    profiles,
    resources,
    search,
    site,
    sparql,
    steward,
)

ROUTERS = (
    health.public,
    resources.documents,
    search.public,
    sparql.public,
    oai.public,
    site.public,
    profiles.public,
    jobs.checks,
    jobs.owned,
    steward.owned,
    steward.uploads,
    accounts.public,
    accounts.signed_in,
    accounts.in_person,
    administration.admin,
    oauth.public,
    oauth.signed_in,
    oauth.in_person,
    resources.public,
)
