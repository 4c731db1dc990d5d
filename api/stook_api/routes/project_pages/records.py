"""A project's records: the query form with its map, the downloads, and a page for each record."""

from itertools import zip_longest
from urllib.parse import urlencode

from fastapi import HTTPException, Request, Response

from stook.hub.geome import downloads, projects, queries, records
from stook.hub.geome.downloads import RecordsFormat
from stook.hub.geome.queries import COORDINATES, FIELD_NAMES, TESTS, ColumnTest, QueryForm
from stook.model.errors import QueryError, UsageError
from stook.output.reports import clipped
from stook_api.access import ANYONE_OR_MEMBER, any_account, page_routes
from stook_api.pages import page
from stook_api.routes.project_pages.paging import Paged
from stook_api.routes.rest.records import attached
from stook_api.site import reached_at, service_of

public = page_routes(ANYONE_OR_MEMBER)

_TESTS_IN_THE_FORM = 3
# The page repeats the form in each of its links.
_LONGEST_FORM = 4000
_PARAMETERS = {"entity", "words", "expedition", "has", "column", "test", "value", "q", *FIELD_NAMES}


@public.get("/projects/{code}/records")
def query(request: Request, code: str, paging: Paged) -> Response:
    service, account, form = service_of(request), any_account(request), _form_of(request)
    context = projects.visible(service, account, code)
    found, trouble = None, None
    try:
        found = queries.results(service, account, code, form, paging.wanted)
    except (QueryError, UsageError) as error:
        trouble = str(error)
    return page(
        request,
        "projects/query.html",
        400 if trouble else 200,
        context=context,
        form=form,
        choices=queries.choices(service, account, context, form),
        tests=TESTS,
        test_rows=[*form.tests, *[ColumnTest("", TESTS[0])] * (_TESTS_IN_THE_FORM - len(form.tests))],
        coordinates=COORDINATES,
        found=found,
        trouble=trouble,
        asked=urlencode([(name, value) for name, value in paging.other_parameters if name in _PARAMETERS]),
        paging=paging,
        clipped=clipped,
    )


@public.get("/projects/{code}/download")
def download(request: Request, code: str, format: RecordsFormat) -> Response:
    service, account, form = service_of(request), any_account(request), _form_of(request)
    return attached(downloads.of_form(service, account, code, form, format=format, reached_at=reached_at(request)))


@public.get("/projects/{code}/records/{ark:text}")
def record(request: Request, code: str, ark: str, paging: Paged) -> Response:
    found = records.page_of(service_of(request), any_account(request), code, ark, paging.wanted)
    return page(request, "projects/record.html", context=found.context, found=found, paging=paging, clipped=clipped)


def _form_of(request: Request) -> QueryForm:
    """A parameter that the form lacks is refused, since to ignore it would give records that were not asked for."""
    given = request.query_params
    if len(request.url.query) > _LONGEST_FORM:
        raise HTTPException(414, f"A query on this page has up to {_LONGEST_FORM:,} characters.")
    if unknown := sorted(given.keys() - _PARAMETERS - {"page", "format", "access_token"}):
        raise HTTPException(400, f"This page has no field {unknown[0]!r}.")
    rows = zip_longest(*(given.getlist(part) for part in ColumnTest._fields), fillvalue="")
    tests = [
        ColumnTest(column.strip(), test, value.strip()) for column, test, value in rows if (column + value).strip()
    ]
    if len(tests) > _TESTS_IN_THE_FORM:
        raise HTTPException(400, f"The form tests up to {_TESTS_IN_THE_FORM} columns; the query language can do more.")
    return QueryForm(
        entity=given.get("entity", ""),
        words=given.get("words", "").strip(),
        expedition=given.get("expedition", ""),
        fields={name: value for name in FIELD_NAMES if (value := given.get(name, "").strip())},
        having=given.getlist("has"),
        tests=tests,
        text=" ".join(given.get("q", "").strip().splitlines()),
    )
