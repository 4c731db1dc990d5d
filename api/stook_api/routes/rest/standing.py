"""A visitor's standing in a project or an expedition. What they may not see does not exist for them."""

from fastapi import Request

from stook.errors import ForbiddenError
from stook.geome import projects
from stook.geome.projects import Context
from stook_api.access import visitor_of
from stook_api.viewing import own_view


def seen(request: Request, project: int, code: str | None = None) -> Context:
    with own_view(request) as ledger:
        found = projects.find(ledger, project, code)
    if not (found and found.is_seen_by(visitor_of(request).account)):
        raise projects.missing(project, code)
    return found


def written(request: Request, project: int, code: str | None = None) -> Context:
    found = seen(request, project, code)
    if not found.is_written_by(visitor_of(request).account):
        raise ForbiddenError(f"Only the project's administrator{' and whoever made the expedition' * bool(code)} may.")
    return found


def is_member(request: Request, context: Context) -> bool:
    account = visitor_of(request).account
    return account is not None and (account.is_admin or context.project.id in account.projects)


def flag(request: Request, name: str, default: bool = False) -> bool:
    return request.query_params[name].lower() != "false" if name in request.query_params else default
