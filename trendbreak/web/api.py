"""The HTTP interface. Every answer is JSON, and every refusal has a sentence in `error`."""

from dataclasses import asdict
from typing import Any, NoReturn

from flask import Blueprint, Response, abort, jsonify, make_response, request
from werkzeug.exceptions import HTTPException

from analytics.errors import InputError
from trendbreak.fields.catalog import field_entry
from trendbreak.jobs import BusyError, JobStatus, jobs
from trendbreak.settings import MEGABYTE, PREFIX, settings
from trendbreak.specs.parse import decode_spec
from trendbreak.storage import StorageError, space, uploads
from trendbreak.storage.names import file_name
from trendbreak.storage.store import StorageFullError, encode
from trendbreak.web import field_uploads
from trendbreak.web.visitors import address_without_cookie, visitor, whose_turn

routes = Blueprint("api", __name__)

_STATUS_CODES = {StorageFullError: 507, StorageError: 503, BusyError: 429, uploads.NoRoomError: 413}
_UNKNOWN = "There is no such job, or its result is no longer stored. Submit its spec again."


@routes.post("/api/jobs")
def submit() -> Response:
    limit = settings().max_spec_mb
    if (body := _body(limit)) is None:
        raise uploads.NoRoomError(
            f"The spec is past the limit of {limit:g} MB. Upload its series as a file, or ask the "
            f"host to raise {PREFIX}MAX_SPEC_MB."
        )
    return _with_result(jobs().submit(decode_spec(body), visitor(), turn_of=whose_turn()))


@routes.get("/api/jobs/<id>")
def job(id: str) -> Response:
    return _with_result(_known(id))


@routes.get("/api/jobs/<id>/status")
def status(id: str) -> Response:
    return jsonify(_described(_known(id)))


@routes.delete("/api/jobs/<id>")
def cancel(id: str) -> Response:
    _known(id)
    if not jobs().cancel(id, visitor()):
        abort(403, "Only someone who asked for this job can cancel it.")
    return status(id)


@routes.post("/api/uploads")
def upload() -> Response:
    name = file_name(request.args.get("name", ""))
    if field_uploads.is_field(request.args):
        digest = field_uploads.receive(name)
    elif (content := _body(settings().max_upload_mb)) is None:
        raise uploads.too_large()
    else:
        digest = uploads.put(content, name, visitor(), address_without_cookie())
    space.log_warnings()
    return jsonify(upload=digest, name=name)


@routes.post("/api/fields/<id>/download")
def download_field(id: str) -> Response:
    return _with_result(jobs().submit_download(field_entry(id).id, visitor()))


@routes.get("/api/uploads")
def own_uploads() -> Response:
    return jsonify(uploads=[asdict(one) for one in uploads.owned_by(visitor())])


@routes.delete("/api/uploads/<hash>")
def delete_upload(hash: str) -> Response:
    uploads.delete(hash, visitor())
    return jsonify(deleted=hash)


@routes.route("/api/<path:_rest>", methods=["GET", "POST", "PUT", "PATCH", "DELETE"])
def no_such_route(_rest: str) -> Response:
    abort(404, "The API has no such route for this method.")


@routes.get("/healthz")
def health() -> Response:
    if problem := jobs().health():
        abort(503, problem)
    space.log_warnings()
    warnings = {"warnings": found} if (found := space.warnings()) else {}
    return jsonify(status="ok", warm=jobs().is_warm, **warnings)


@routes.app_errorhandler(InputError)
def refusal(error: InputError) -> tuple[Response, int]:
    code = next((code for kind, code in _STATUS_CODES.items() if isinstance(error, kind)), 400)
    return jsonify(error=str(error), field=error.field, change=error.change, line=error.line), code


@routes.errorhandler(HTTPException)
def _http_refusal(error: HTTPException) -> tuple[Response, int]:
    return jsonify(error=error.description), error.code or 500


def _body(limit_mb: float) -> bytes | None:
    """The request's bytes, or `None` without reading them all if there are too many."""
    most = int(limit_mb * MEGABYTE)
    if (request.content_length or 0) > most:
        return None
    request.max_content_length = most + 1
    body = request.get_data()
    return body if len(body) <= most else None


def _known(id: str) -> JobStatus:
    return jobs().status(id) or _unknown()


def _unknown() -> NoReturn:
    # With a state, a script's polling loop ends even if it never looks at the status code.
    abort(make_response(jsonify(state="failed", error=_UNKNOWN), 404))


def _described(status: JobStatus) -> dict[str, Any]:
    return {key: value for key, value in vars(status).items() if value is not None}


def _with_result(status: JobStatus) -> Response:
    body = encode(_described(status))
    if status.state == "done":  # the stored JSON goes out as it is, unparsed
        result = jobs().result_json(status.id) or _unknown()
        body = b'%s,"result":%s}' % (body[:-1], result)
    return Response(body, mimetype="application/json")
