"""Running any shapes over the hub, for whoever has an account."""

from functools import partial
from http import HTTPStatus
from pathlib import PureWindowsPath

from fastapi import HTTPException, Request, Response

from stook.hub import jobs, sources
from stook_api.access import SIGNED_IN, account_of, routes
from stook_api.bodies import CHECK
from stook_api.pages import page
from stook_api.routes.jobs import started
from stook_api.routes.uploads import described, upload_of
from stook_api.site import service_of

signed_in = routes(SIGNED_IN, "Checks and jobs", CHECK)


@signed_in.get("/shacl", include_in_schema=False)
def shapes_form(request: Request) -> Response:
    return page(request, "shacl.html", sources=sources.seen_by(service_of(request), account_of(request)))


@signed_in.post(
    "/shacl", summary="Run SHACL shapes over the hub, or over some sources", openapi_extra=described("source", "format")
)
async def run_shapes(request: Request) -> Response:
    sent = await upload_of(request)
    named = request.query_params.getlist("source")
    if request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        named += [value for value in (await request.form()).getlist("source") if isinstance(value, str)]
    ask = partial(jobs.run_shapes, service_of(request), account_of(request), list(filter(None, named)), sent.files)
    try:
        return await started(request, ask, sent)
    except HTTPException as error:
        # A job that fails keeps only its message. That begins with a file's name if the shapes are at fault.
        names = tuple(PureWindowsPath(name).name + sign for name, _ in sent.files for sign in ":,")
        if error.status_code == HTTPStatus.CONFLICT and error.detail.startswith(names):
            raise HTTPException(HTTPStatus.UNPROCESSABLE_ENTITY, error.detail) from None
        raise
