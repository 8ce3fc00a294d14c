"""Decodes recorded API v2 traffic, strictly, with Dropbox's own Python SDK.

Reads one JSON object from standard input:
  exchanges   [{path, request, status, reply}]; request is null if not to be judged
  newer       names of fields that the SDK predates, taken out before decoding
  unknown_tags  tags that the SDK predates, or that the sandbox makes up; a reply
              with one is decoded as in use, which allows it in an open union

Writes one JSON object:
  faults      what did not decode
  newer_seen  the newer fields that occurred
  error_tags  every error tag that the SDK knows for the routes that occurred
"""

import json
import re
import sys

from dropbox import auth, team, team_log
from dropbox import stone_serializers as serializers
from dropbox import stone_validators as validators

NAMESPACES = {"auth": auth, "team": team, "team_log": team_log}
ERRORS_BY_STATUS = {
    401: auth.AuthError_validator,
    403: auth.AccessError_validator,
    429: auth.RateLimitError_validator,
}


def route_of(path):
    namespace, name = path.removeprefix("/2/").split("/", 1)
    return NAMESPACES[namespace].ROUTES[re.sub(r"_v(\d+)$", r":\1", name)]


def tags_of(validator):
    if not isinstance(validator, validators.Union):
        return set()
    return set(validator.definition._tagmap) - {"other"}


class Judge:
    def __init__(self, newer, unknown_tags):
        self.newer, self.unknown_tags = set(newer), unknown_tags
        self.faults, self.newer_seen = set(), set()
        self.error_tags = tags_of(team.MemberAddResultBase_validator)

    def without_newer(self, fields):
        self.newer_seen |= self.newer & fields.keys()
        return {name: value for name, value in fields.items() if name not in self.newer}

    def all_known(self, text):
        return not any(f'"{tag}"' in text for tag in self.unknown_tags)

    def decode(self, what, validator, text, is_error=False, strict=True):
        try:
            value = json.loads(text or "null", object_hook=self.without_newer)
            if is_error:
                if not value["error_summary"]:
                    raise ValueError("empty error_summary")
                value = value["error"]
            serializers.json_compat_obj_decode(validator, value, strict=strict)
        except (validators.ValidationError, ValueError, KeyError, TypeError) as err:
            self.faults.add(f"{what}: {type(err).__name__}: {err}")

    def judge(self, path, request, status, reply):
        route = route_of(path)
        self.error_tags |= tags_of(route.error_type)
        if request is not None:
            self.decode(f"request to {path}", route.arg_type, request)
        what, strict = f"{status} from {path}", self.all_known(reply)
        if status == 200 and path.startswith("/2/team_log/") and not strict:
            # One event of a made-up type must not excuse the rest of its page.
            page = json.loads(reply)
            page["events"] = [e for e in page["events"] if self.all_known(json.dumps(e))]
            self.decode(what, route.result_type, json.dumps(page))
        if status == 200:
            self.decode(what, route.result_type, reply, strict=strict)
        elif status == 409:
            self.decode(what, route.error_type, reply, is_error=True, strict=strict)
        elif status in ERRORS_BY_STATUS and (status != 429 or reply.startswith("{")):
            self.decode(what, ERRORS_BY_STATUS[status], reply, is_error=True)


def main():
    case = json.load(sys.stdin)
    judge = Judge(case["newer"], case["unknown_tags"])
    for exchange in case["exchanges"]:
        judge.judge(**exchange)
    found = {"faults": judge.faults, "newer_seen": judge.newer_seen, "error_tags": judge.error_tags}
    json.dump({name: sorted(values) for name, values in found.items()}, sys.stdout)


if __name__ == "__main__":
    main()
