"""GEOME in the browser: the pages under `/projects`. Programs use the REST API, which calls the same services."""

from stook_api.routes.project_pages import expeditions, projects, records, uploads

ROUTERS = (
    projects.public,
    projects.signed_in,
    projects.admin,
    expeditions.public,
    expeditions.signed_in,
    uploads.public,
    uploads.signed_in,
    records.public,
)
